package io.octavo.s3tests.clients;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Outcome;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.model.ServerSideEncryption;

/** Needs {@code rclone}. It has the kind of key that an operator would give it. */
@SuppressWarnings("unchecked") // The SDK's builders take their list items as generic varargs.
class RcloneTest extends SharedServerTest {
    @TempDir
    Path folder;

    private Endpoint user;

    @Test
    void syncsAndChecksATreeInAnEncryptedBucket() throws IOException {
        user = new Admin(endpoint, server.admin()).newUser();
        server.octavo("user", "attach", user.key().accessKeyId(), "--read-write", bucket.name())
                .output();
        s3.putBucketEncryption(b -> b.bucket(bucket.name())
                .serverSideEncryptionConfiguration(c -> c.rules(rule ->
                        rule.applyServerSideEncryptionByDefault(d -> d.sseAlgorithm(ServerSideEncryption.AES256)))));
        Path source = SampleTree.write(folder.resolve("source"));
        String remote = "octavo:" + bucket.name() + "/tree";

        rclone("sync", source, remote).output();
        assertThat(bucket.keys()).isEqualTo(SampleTree.keys("tree/"));
        assertThat(rclone("check", source, remote).stderr())
                .contains("0 differences found")
                .doesNotContain("could not be checked");

        Files.delete(source.resolve("empty"));
        Files.write(source.resolve("README.md"), Content.random(1, 700));
        Files.setLastModifiedTime(source.resolve("large.bin"), FileTime.from(Instant.parse("2021-01-01T00:00:00Z")));
        assertThat(rclone("check", source, remote).exitCode()).isNotZero();
        rclone("sync", source, remote).output();
        rclone("check", "--download", source, remote).output();
        rclone("sync", remote, folder.resolve("copy")).output();
        assertThat(Folders.fingerprint(folder.resolve("copy"))).isEqualTo(Folders.fingerprint(source));
    }

    private Outcome rclone(Object... arguments) throws IOException {
        Path config = Files.write(
                folder.resolve("rclone.conf"),
                List.of(
                        "[octavo]",
                        "type = s3",
                        "provider = Other",
                        "endpoint = " + endpoint.uri(),
                        "access_key_id = " + user.key().accessKeyId(),
                        "secret_access_key = " + user.key().secretAccessKey()));
        return new Command(folder, Programs.installed("rclone").getFirst())
                .arguments(
                        "--config",
                        config,
                        "--cache-dir",
                        folder,
                        "--s3-upload-cutoff",
                        "5M",
                        "--retries",
                        1,
                        "--low-level-retries",
                        1)
                .arguments(arguments)
                .run();
    }
}

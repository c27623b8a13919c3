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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Needs {@code restic}. It has the kind of key that an operator would give it. */
class ResticTest extends SharedServerTest {
    @TempDir
    Path folder;

    private Endpoint user;

    @Test
    void backsUpChecksPrunesAndRestores() throws IOException {
        user = new Admin(endpoint, server.admin()).newUser();
        server.octavo("user", "attach", user.key().accessKeyId(), "--read-write", bucket.name())
                .output();
        Path source = SampleTree.write(folder.resolve("source"));

        restic("init");
        restic("backup", "source");
        Files.write(source.resolve("large.bin"), Content.random(1, Content.MIB));
        restic("backup", "source");
        long before = storedBytes();
        restic("forget", "--keep-last", 1);
        restic("prune");

        assertThat(storedBytes()).isLessThan(before - 15L * Content.MIB);
        assertThat(restic("check", "--read-data")).contains("no errors were found");
        restic("restore", "latest", "--target", "restored");
        assertThat(Folders.fingerprint(folder.resolve("restored/source"))).isEqualTo(Folders.fingerprint(source));
    }

    private long storedBytes() {
        return s3.listObjectsV2(b -> b.bucket(bucket.name())).contents().stream()
                .mapToLong(S3Object::size)
                .sum();
    }

    private String restic(Object... arguments) throws IOException {
        Outcome outcome = new Command(folder, Programs.installed("restic").getFirst())
                .variable("AWS_ACCESS_KEY_ID", user.key().accessKeyId())
                .variable("AWS_SECRET_ACCESS_KEY", user.key().secretAccessKey())
                .variable("RESTIC_PASSWORD", "only-for-tests")
                .arguments("--no-cache", "--repo", "s3:" + endpoint.uri() + "/" + bucket.name())
                .arguments(arguments)
                .run();
        assertThat(outcome.stderr()).doesNotContain("retrying");
        return outcome.output();
    }
}

package io.octavo.s3tests.clients;

import static io.octavo.s3tests.harness.Content.assertSameBytes;
import static io.octavo.s3tests.harness.Refusals.assertStatus;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Outcome;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.Transport;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Needs {@code s3cmd}. */
@ParameterizedClass
@EnumSource(Transport.class)
class S3cmdTest extends SharedServerTest {
    @TempDir
    Path folder;

    S3cmdTest(Transport transport) {
        super(transport);
    }

    @Test
    void syncsATreeUpAndDown() throws IOException {
        Path source = SampleTree.write(folder.resolve("source"));
        Path copy = Files.createDirectory(folder.resolve("copy"));

        s3cmd("sync", source + "/", url("tree/"));
        assertThat(bucket.keys()).isEqualTo(SampleTree.keys("tree/"));

        Files.delete(source.resolve("README.md"));
        assertThat(s3cmd("sync", "--delete-removed", source + "/", url("tree/")))
                .contains("delete:")
                .doesNotContain("upload:");

        s3cmd("sync", url("tree/"), copy + "/");
        assertThat(Folders.fingerprint(copy)).isEqualTo(Folders.fingerprint(source));
    }

    @Test
    void signsAUrl() throws IOException {
        byte[] bytes = Content.random(1, 50_000);
        bucket.put("a signed+key", bytes);

        String signed = s3cmd("signurl", url("a signed+key"), "+600");

        assertSameBytes(
                RawRequest.forUrl(endpoint, "GET", signed).send().expect(200).body(), bytes);
    }

    @Test
    void makesListsAndRemovesABucket() throws IOException {
        String another = "s3://" + bucket.name() + "-s3cmd";

        s3cmd("mb", another);
        assertThat(s3cmd("ls")).contains(another);
        s3cmd("rb", another);

        assertStatus(404, () -> s3.headBucket(b -> b.bucket(bucket.name() + "-s3cmd")));
    }

    private String url(String key) {
        return "s3:/" + bucket.path(key);
    }

    private String s3cmd(Object... arguments) throws IOException {
        Path config = Files.write(
                folder.resolve("s3cfg"),
                List.of(
                        "[default]",
                        "access_key = " + endpoint.key().accessKeyId(),
                        "secret_key = " + endpoint.key().secretAccessKey(),
                        "host_base = " + endpoint.uri().getAuthority(),
                        "host_bucket = " + endpoint.uri().getAuthority(),
                        "use_https = " + endpoint.certificate().isPresent(),
                        "signurl_use_https = " + endpoint.certificate().isPresent()));
        Command command = new Command(folder, Programs.installed("s3cmd").getFirst()).arguments("--config", config);
        endpoint.certificate().ifPresent(trusted -> command.arguments("--ca-certs", trusted.certificateFile()));
        Outcome outcome = command.arguments(arguments).run();
        // s3cmd retries a failed request or a wrong ETag, and says so only in a warning.
        assertThat(outcome.stderr()).doesNotContain("Retrying", "MD5");
        return outcome.output();
    }
}

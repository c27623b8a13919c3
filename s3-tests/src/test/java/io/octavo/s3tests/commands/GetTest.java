package io.octavo.s3tests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.Transport;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GetTest extends SharedServerTest {
    GetTest() {
        super(Transport.HTTPS);
    }

    @Test
    void trustsAPrivateCertificateOnlyWhenItIsGiven(@TempDir Path folder) throws IOException {
        new Admin(endpoint, server.admin()).call("bucket/verified", Map.of("bucket", bucket.name(), "verified", true));
        byte[] bytes = Content.random(1, 50_000);
        String hash = bucket.put("file", bytes)
                .sdkHttpResponse()
                .firstMatchingHeader("x-octavo-blake3")
                .orElseThrow();
        Command get = Command.octavo(folder)
                .arguments("get", endpoint.uri() + bucket.path("file"), "--hash", hash)
                .variable("AWS_ACCESS_KEY_ID", endpoint.key().accessKeyId())
                .variable("AWS_SECRET_ACCESS_KEY", endpoint.key().secretAccessKey());

        assertThat(get.run().refusal(1)).contains("--ca-bundle");
        assertThat(folder.resolve("file")).doesNotExist();

        get.arguments("--ca-bundle", endpoint.certificate().orElseThrow().certificateFile())
                .run()
                .output();
        assertThat(folder.resolve("file")).hasBinaryContent(bytes);
    }
}

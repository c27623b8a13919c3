package io.octavo.s3tests.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the example under docs/ as it stands. Needs {@code chromium}, and a {@code python3} that has boto3. */
class BrowserTest extends SharedServerTest {
    @Test
    void aPageOnAnotherOriginUploadsInAllThreeWaysAndSeesWhyItCannot(@TempDir Path folder) throws IOException {
        byte[] bytes = Content.random(1, 11 * Content.MIB);
        Path file = Files.write(folder.resolve("a photo ü+1.bin"), bytes);
        Command example = Programs.withBoto3(folder, endpoint)
                .arguments(Path.of("../docs/browser-upload/server.py").toAbsolutePath(), bucket.name(), 0);

        try (ChildProcess site = example.start();
                Browser browser = new Browser(folder.resolve("profile"))) {
            browser.open(site.awaitLine(Pattern.compile("Open (\\S+)\\n")));
            browser.chooseFile("#file", file);
            for (String way : List.of("put", "post", "multipart")) {
                String status = upload(browser, way);

                assertThat(status)
                        .matches("Stored as uploads/\\w+/"
                                + Pattern.quote(file.getFileName().toString()));
                String key = status.substring("Stored as ".length());
                bucket.assertHolds(key, bytes);
                assertThat(bucket.head(key).eTag().endsWith("-3\"")).isEqualTo(way.equals("multipart"));
            }

            new Admin(endpoint, server.admin()).call("bucket/quota", Map.of("bucket", bucket.name(), "bytes", 0));
            assertThat(upload(browser, "put")).startsWith("Failed: QuotaExceeded");
        }
        assertThat(bucket.keys()).hasSize(3);
    }

    private static String upload(Browser browser, String way) throws IOException {
        browser.evaluate("document.querySelector('#" + way + "').click()");
        return await().atMost(Duration.ofMinutes(2))
                .until(
                        () -> browser.evaluate("document.querySelector('#status').textContent"),
                        status -> !status.startsWith("Uploading"));
    }
}

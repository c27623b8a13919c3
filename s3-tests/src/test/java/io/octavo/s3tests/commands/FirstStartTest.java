package io.octavo.s3tests.commands;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Outcome;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.S3Client;

class FirstStartTest {
    @TempDir
    Path folder;

    @Test
    void makesEightDisksAndAKeyThatIsShownOnceAndKept() throws IOException {
        String accessKey;
        String secretKey;
        try (Server server = Server.start(serve())) {
            String banner = server.stdout();
            accessKey = find(banner, "  Access key +(\\S+)");
            secretKey = find(banner, "  Secret key +(\\S+)");
            Path keyFile = folder.resolve(find(banner, "  Key file +(.+)"));

            assertThat(banner)
                    .contains(
                            "block-4-2",
                            "device",
                            "aws ",
                            server.endpoint().uri().toString());
            String pasted = find(banner, "  (export .+)") + "; echo $AWS_ACCESS_KEY_ID $AWS_SECRET_ACCESS_KEY";
            assertThat(keyFile).content().contains(accessKey, secretKey);
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(keyFile)))
                    .isEqualTo("rw-------");
            IntStream.rangeClosed(1, 8)
                    .forEach(i -> assertThat(folder.resolve("data/disk" + i)).isNotEmptyDirectory());
            assertRefused(403, "InvalidAccessKeyId", () -> server.s3().listBuckets());
            try (S3Client s3 =
                    server.endpoint().withKey(accessKey, secretKey).syncClient().build()) {
                TestBucket.create(s3, "first").put("key", Content.random(1, 100));
            }

            Outcome stopped = server.stop();
            assertThat(stopped.exitCode()).isZero();
            assertThat(new Command(folder, Path.of("/bin/sh"))
                            .arguments("-c", pasted)
                            .run()
                            .output())
                    .isEqualToIgnoringNewLines(accessKey + " " + secretKey);
            assertThat(stopped.stderr()).doesNotContain(secretKey, "\tat ", "ERROR");
        }

        try (Server server = Server.start(serve());
                S3Client s3 = server.endpoint()
                        .withKey(accessKey, secretKey)
                        .syncClient()
                        .build()) {
            new TestBucket(s3, "first").assertHolds("key", Content.random(1, 100));
            assertThat(server.stdout() + server.log()).doesNotContain(secretKey);
        }
    }

    private Command serve() throws IOException {
        return Command.octavo(folder)
                .arguments("serve")
                .variable("OCTAVO_ADDRESS", "127.0.0.1:0")
                .variable("OCTAVO_ADMIN_ADDRESS", "127.0.0.1:0");
    }

    private static String find(String text, String pattern) {
        Matcher matcher = Pattern.compile(pattern).matcher(text);
        assertThat(matcher.find()).as("%s in:%n%s", pattern, text).isTrue();
        return matcher.group(1);
    }
}

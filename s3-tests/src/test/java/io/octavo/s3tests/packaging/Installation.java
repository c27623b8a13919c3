package io.octavo.s3tests.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.TestBucket;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.services.s3.S3Client;

/** What the tests of all the ways to install share. */
final class Installation {
    static final Path CHECKOUT =
            Path.of(System.getProperty("octavo.launcher")).normalize().getParent();
    static final String VERSION = System.getProperty("octavo.version");

    /** What a machine needs besides its own settings. Free ports on loopback stand in for the fixed ones. */
    static final Map<String, String> MACHINE = Map.of(
            "JAVA_HOME",
            System.getProperty("java.home"),
            "PATH",
            Path.of(System.getProperty("octavo.mavenHome", "/usr"), "bin") + File.pathSeparator + System.getenv("PATH"),
            "MAVEN_OPTS",
            "-XX:+UseSerialGC -Xms512m -Dmaven.repo.local="
                    + System.getProperty("octavo.mavenRepository", System.getProperty("user.home") + "/.m2/repository"),
            "OCTAVO_JAVA_OPTS",
            "-XX:TieredStopAtLevel=1",
            "OCTAVO_ADDRESS",
            "127.0.0.1:0",
            "OCTAVO_ADMIN_ADDRESS",
            "127.0.0.1:0");

    private Installation() {}

    /** A line for bash, whose arguments are $1 and so on. */
    static Command shell(Path folder, String line, Object... arguments) {
        Command shell = new Command(folder, Path.of("bash"))
                .arguments("-euc", line, "bash")
                .arguments(arguments);
        MACHINE.forEach(shell::variable);
        return shell;
    }

    /** Stores and reads an object with the key that a first start has printed. */
    static void assertServes(Server server) throws IOException {
        Matcher key =
                Pattern.compile("Access key +(\\S+)\\s+Secret key +(\\S+)").matcher(server.stdout());
        assertThat(key.find()).as("a key in:%n%s", server.stdout()).isTrue();
        try (S3Client s3 = server.endpoint()
                .withKey(key.group(1), key.group(2))
                .syncClient()
                .build()) {
            TestBucket bucket = TestBucket.create(s3, "installed");
            bucket.put("key", Content.random(1, Content.MIB));
            bucket.assertHolds("key", Content.random(1, Content.MIB));
        }
    }
}

package io.octavo.s3tests.clients;

import static io.octavo.s3tests.harness.Content.MIB;
import static io.octavo.s3tests.harness.Content.assertSameBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.Transport;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Needs {@code aws}. Versions 1 and 2 sign and frame requests differently, so each one on the PATH is tried. */
@ParameterizedClass
@EnumSource(Transport.class)
class AwsCliTest extends SharedServerTest {
    @TempDir
    Path folder;

    AwsCliTest(Transport transport) {
        super(transport);
    }

    @TestFactory
    Stream<DynamicTest> syncsATreeUpAndDown() throws IOException {
        return withEachInstallation((program, prefix) -> {
            Path source = SampleTree.write(folder.resolve(prefix + "source"));
            Path copy = folder.resolve(prefix + "copy");

            aws(program, "sync", source, url(prefix));
            assertThat(bucket.keys()).filteredOn(key -> key.startsWith(prefix)).isEqualTo(SampleTree.keys(prefix));

            Files.delete(source.resolve("README.md"));
            assertThat(aws(program, "sync", "--delete", "--no-progress", source, url(prefix))
                            .lines())
                    .containsExactly("delete: " + url(prefix + "README.md"));

            aws(program, "sync", url(prefix), copy);
            assertThat(Folders.fingerprint(copy)).isEqualTo(Folders.fingerprint(source));
        });
    }

    @TestFactory
    Stream<DynamicTest> copiesAFileUpAcrossAndDownAndPresignsIt() throws IOException {
        return withEachInstallation((program, prefix) -> {
            byte[] bytes = Content.random(1, 7 * MIB);
            Path file = Files.write(folder.resolve("up"), bytes);

            aws(program, "cp", file, url(prefix + "first"));
            aws(program, "cp", url(prefix + "first"), url(prefix + "the second+"));
            aws(program, "cp", url(prefix + "the second+"), folder.resolve(prefix + "down"));
            String presigned = aws(program, "presign", url(prefix + "the second+"));

            assertSameBytes(Files.readAllBytes(folder.resolve(prefix + "down")), bytes);
            assertSameBytes(
                    RawRequest.forUrl(endpoint, "GET", presigned)
                            .send()
                            .expect(200)
                            .body(),
                    bytes);
        });
    }

    private interface Scenario {
        void run(Path program, String prefix) throws IOException;
    }

    private static Stream<DynamicTest> withEachInstallation(Scenario scenario) throws IOException {
        List<Path> programs = Programs.installed("aws");
        return IntStream.range(0, programs.size())
                .mapToObj(i ->
                        dynamicTest(programs.get(i).toString(), () -> scenario.run(programs.get(i), "aws" + i + "/")));
    }

    private String url(String key) {
        return "s3:/" + bucket.path(key);
    }

    private String aws(Path program, Object... arguments) throws IOException {
        Command command = new Command(folder, program)
                .arguments("--endpoint-url", endpoint.uri(), "s3")
                .arguments(arguments)
                .variable("AWS_CONFIG_FILE", folder.resolve("no-config"))
                .variable("AWS_SHARED_CREDENTIALS_FILE", folder.resolve("no-credentials"))
                .variable("AWS_ACCESS_KEY_ID", endpoint.key().accessKeyId())
                .variable("AWS_SECRET_ACCESS_KEY", endpoint.key().secretAccessKey());
        endpoint.certificate().ifPresent(trusted -> command.variable("AWS_CA_BUNDLE", trusted.certificateFile()));
        return command.run().output();
    }
}

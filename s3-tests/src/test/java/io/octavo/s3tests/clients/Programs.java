package io.octavo.s3tests.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Endpoint;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the outside programs that tests need. */
public final class Programs {
    private Programs() {}

    /** Every installation on the PATH. Without one the test is skipped, or fails if the build requires the programs. */
    public static List<Path> installed(String name) throws IOException {
        Map<Path, Path> byRealPath = new LinkedHashMap<>();
        for (String folder : System.getenv("PATH").split(File.pathSeparator, -1)) {
            Path program = Path.of(folder, name).toAbsolutePath();
            if (Files.isRegularFile(program) && Files.isExecutable(program)) {
                byRealPath.putIfAbsent(program.toRealPath(), program);
            }
        }
        return required(name, List.copyOf(byRealPath.values()));
    }

    /** The first Python that has boto3, with the endpoint and its key in its environment and no other settings. */
    static Command withBoto3(Path folder, Endpoint endpoint) throws IOException {
        List<Path> pythons = new ArrayList<>();
        for (Path python : installed("python3")) {
            if (pythons.isEmpty()
                    && new Command(folder, python)
                                    .arguments("-c", "import boto3")
                                    .run()
                                    .exitCode()
                            == 0) {
                pythons.add(python);
            }
        }
        Command python = new Command(
                        folder, required("a python3 with boto3", pythons).getFirst())
                .variable("AWS_CONFIG_FILE", folder.resolve("absent"))
                .variable("AWS_DEFAULT_REGION", "us-east-1")
                .variable("AWS_ENDPOINT_URL", endpoint.uri())
                .variable("AWS_ACCESS_KEY_ID", endpoint.key().accessKeyId())
                .variable("AWS_SECRET_ACCESS_KEY", endpoint.key().secretAccessKey());
        endpoint.certificate().ifPresent(trusted -> python.variable("AWS_CA_BUNDLE", trusted.certificateFile()));
        return python;
    }

    private static List<Path> required(String name, List<Path> found) {
        String missing = "This test needs " + name + ", which is not on the PATH";
        if (Boolean.getBoolean("octavo.requirePrograms")) {
            assertThat(found).withFailMessage(missing).isNotEmpty();
        }
        assumeTrue(!found.isEmpty(), missing);
        return found;
    }
}

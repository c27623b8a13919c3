package io.octavo.s3tests.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the outside programs that tests need. */
final class Programs {
    private Programs() {}

    /** Every installation on the PATH. Without one the test is skipped, or fails if the build requires the programs. */
    static List<Path> installed(String name) throws IOException {
        Map<Path, Path> byRealPath = new LinkedHashMap<>();
        for (String folder : System.getenv("PATH").split(File.pathSeparator, -1)) {
            Path program = Path.of(folder, name).toAbsolutePath();
            if (Files.isRegularFile(program) && Files.isExecutable(program)) {
                byRealPath.putIfAbsent(program.toRealPath(), program);
            }
        }
        String missing = "This test needs " + name + ", which is not on the PATH";
        if (Boolean.getBoolean("octavo.requirePrograms")) {
            assertThat(byRealPath).withFailMessage(missing).isNotEmpty();
        }
        assumeTrue(!byRealPath.isEmpty(), missing);
        return List.copyOf(byRealPath.values());
    }
}

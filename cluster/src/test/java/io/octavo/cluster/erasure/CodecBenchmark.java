package io.octavo.cluster.erasure;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jmh.Main;
import org.openjdk.jmh.generators.BenchmarkProcessor;

/**
 * Runs {@link CodecWorkloads} under JMH, and prints gigabytes of blobs a second. It runs only when named, and needs
 * libisal2. {@code -Djmh=...} passes options to JMH.
 */
class CodecBenchmark {
    private static final String CLASSPATH = System.getProperty("java.class.path");

    /** As the launcher starts a server. JMH hands them on to its forks. */
    private static final List<String> JVM_FLAGS = List.of(
            "--add-modules=jdk.incubator.vector",
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "-XX:+UseSerialGC",
            "-XX:FreqInlineSize=70",
            "-XX:InlineSmallCode=600",
            "-XX:MaxInlineLevel=8",
            "-Xms64m",
            "-Xmx512m");

    @TempDir
    Path folder;

    @Test
    void comparesWithIsal() throws IOException, InterruptedException {
        generateHarness();
        JsonNode results = measure();

        assertThat(results).isNotEmpty();
        for (JsonNode result : results) {
            int blobBytes = result.requiredAt("/params/blobBytes").asInt();
            System.out.printf(
                    "%-10s %4d KiB %6.1f +- %.1f GB/s%n",
                    result.required("benchmark").asText().replaceAll(".*\\.", ""),
                    blobBytes >> 10,
                    result.requiredAt("/primaryMetric/score").asDouble() * blobBytes / 1e9,
                    result.requiredAt("/primaryMetric/scoreError").asDouble() * blobBytes / 1e9);
        }
    }

    /** Here and not in the build, which then needs no annotation processor and keeps no generated code. */
    private void generateHarness() {
        String[] arguments = {
            "-cp",
            CLASSPATH,
            "-d",
            folder.toString(),
            "-processor",
            BenchmarkProcessor.class.getName(),
            CodecWorkloads.class.getName()
        };
        assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }

    private JsonNode measure() throws IOException, InterruptedException {
        Path results = folder.resolve("results.json");
        Path log = folder.resolve("log");
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(JVM_FLAGS);
        command.addAll(List.of("-cp", folder + File.pathSeparator + CLASSPATH, Main.class.getName()));
        command.addAll(List.of("-foe", "true", "-rf", "json", "-rff", results.toString()));
        command.addAll(List.of(System.getProperty("jmh", "CodecWorkloads").split(" +", -1)));
        Process jmh = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(jmh.waitFor()).as(Files.readString(log)).isZero();
        } finally {
            jmh.destroyForcibly();
        }
        return new ObjectMapper().readTree(results.toFile());
    }
}

package io.octavo.cluster.blake3;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares with b3sum on one thread, in turns. It runs only when named. */
class Blake3Benchmark {
    private static final int INPUT_BYTES = 256 << 20;
    private static final int ROUNDS = 7;

    @Test
    void reachesHalfOfTheSpeedOfB3sum(@TempDir Path folder) throws Exception {
        byte[] bytes = new byte[INPUT_BYTES];
        new SplittableRandom(1).nextBytes(bytes);
        Bytes input = Bytes.wrap(bytes);
        Path file = Files.write(folder.resolve("input"), bytes);
        Path empty = Files.createFile(folder.resolve("empty"));
        assertThat(Blake3.fastest().hash(input)).isEqualTo(b3sum(file));

        Map<String, Callable<?>> ways = new LinkedHashMap<>();
        ways.put("starting b3sum", () -> b3sum(empty));
        ways.put("b3sum", () -> b3sum(file));
        ways.put("vector", () -> Blake3.fastest().hash(input));
        ways.put(
                "vector, 64 KiB at a time",
                () -> IntStream.range(0, INPUT_BYTES >> 16)
                        .mapToObj(n -> Blake3.fastest().hash(input.slice(n << 16, 1 << 16)))
                        .toList());
        ways.put("scalar", () -> new Blake3(ScalarKernel::new).hash(input));
        ways.put("commons-codec", () -> org.apache.commons.codec.digest.Blake3.hash(bytes));
        Map<String, long[]> nanos = new LinkedHashMap<>();
        for (int round = 0; round < ROUNDS; round++) {
            for (Map.Entry<String, Callable<?>> way : ways.entrySet()) {
                long start = System.nanoTime();
                way.getValue().call();
                nanos.computeIfAbsent(way.getKey(), _ -> new long[ROUNDS])[round] = System.nanoTime() - start;
            }
        }

        long starting = median(nanos.remove("starting b3sum"));
        Map<String, Double> speeds = new LinkedHashMap<>();
        nanos.forEach((way, times) ->
                speeds.put(way, (double) INPUT_BYTES / (median(times) - (way.equals("b3sum") ? starting : 0))));
        speeds.forEach((way, speed) -> System.out.printf("%-26s %.2f GB/s%n", way, speed));
        assertThat(speeds.get("vector")).isGreaterThan(speeds.get("b3sum") / 2);
    }

    private static long median(long[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }

    private static Hash b3sum(Path file) throws IOException, InterruptedException {
        Process process = new ProcessBuilder("b3sum", "--num-threads", "1", "--no-names", file.toString()).start();
        String hash = Bytes.wrap(process.getInputStream().readAllBytes()).toUtf8();
        assertThat(process.waitFor()).isZero();
        return Hash.parse(hash.strip());
    }
}

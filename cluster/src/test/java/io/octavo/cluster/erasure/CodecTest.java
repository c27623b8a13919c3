package io.octavo.cluster.erasure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.bytes.Bytes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CodecTest {
    private final Codec vector = new Codec(new VectorKernel());
    private final Codec scalar = new Codec(new ScalarKernel());
    private final Random random = new Random(1);

    /** Every size up to parts of two vectors, then those around one strip and two. */
    private static int[] sizes() {
        return Stream.of(IntStream.rangeClosed(0, 530), IntStream.rangeClosed(65_533, 65_541), IntStream.of(131_073))
                .flatMapToInt(sizes -> sizes)
                .toArray();
    }

    @Test
    void computesParityAsItIsDefined() {
        for (int size : sizes()) {
            List<Bytes> parts = vector.split(Species.BLOCK_4_2, blob(size));
            byte[] p = new byte[(size + 3) / 4];
            byte[] q = new byte[p.length];
            for (int part = 0; part < 4; part++) {
                for (int column = 0; column < parts.get(part).length(); column++) {
                    int value = parts.get(part).get(column) & 0xFF;
                    p[column] ^= (byte) value;
                    for (int doubling = 0; doubling < part; doubling++) {
                        value = value < 128 ? 2 * value : (2 * value) ^ 0x11D;
                    }
                    q[column] ^= (byte) value;
                }
            }
            assertThat(parts.subList(4, 6)).as("size %d", size).containsExactly(Bytes.wrap(p), Bytes.wrap(q));
        }
    }

    @ParameterizedTest
    @EnumSource
    void decodesFromEverySufficientSetOfPartsWithEitherKernel(Species species) {
        for (int size : sizes()) {
            Bytes blob = blob(size);
            List<Bytes> parts = vector.split(species, blob);
            assertThat(scalar.split(species, blob)).isEqualTo(parts);
            for (int kept = 0; kept < 1 << species.parts(); kept++) {
                if (Integer.bitCount(kept) >= species.dataParts()) {
                    Stripe stripe = new Stripe(species, size);
                    assertThat(List.of(vector.join(stripe, pick(parts, kept)), scalar.join(stripe, pick(parts, kept))))
                            .as("size %d from parts %s", size, Integer.toBinaryString(kept))
                            .containsOnly(blob);
                }
            }
        }
    }

    @Test
    void cutsDataPartsWithoutCopying() {
        Bytes blob = blob(1001);

        List<Bytes> data = vector.split(Species.BLOCK_4_2, blob).subList(0, 4);

        assertThat(data).extracting(Bytes::length).containsExactly(251, 251, 251, 248);
        assertThat(data).allSatisfy(part -> assertThat(part.array()).isSameAs(blob.array()));
        assertThat(Bytes.concat(data)).isEqualTo(blob);
    }

    @Test
    void decodesARunOfColumnsAlone() {
        List<Bytes> columns = vector.split(Species.BLOCK_4_2, blob(40_000)).stream()
                .map(part -> part.slice(777, 5000))
                .toList();

        assertThat(vector.rebuild(Species.BLOCK_4_2, pick(columns, 0b110101), 5000))
                .isEqualTo(columns.subList(0, 4));
    }

    @Test
    void refusesToDecodeFromTooFewParts() {
        List<Bytes> parts = vector.split(Species.BLOCK_4_2, blob(8));

        assertThatThrownBy(() -> vector.rebuild(Species.BLOCK_4_2, pick(parts, 0b110001), 2))
                .hasMessageContaining("too few");
    }

    @Test
    void selfTestCatchesAKernelThatMultipliesWrongly() {
        Kernel sound = new ScalarKernel();
        Kernel broken = new Kernel() {
            @Override
            public void parity(Bytes a, Bytes b, Bytes c, Bytes d, Bytes p, Bytes q) {
                sound.parity(a, b, c, d, p, q);
            }

            @Override
            public void add(Bytes source, Bytes target) {
                sound.add(source, target);
            }

            @Override
            public void solve(List<Multiplier> factors, Bytes a, Bytes b, Bytes c, Bytes q, Bytes x, Bytes y) {
                sound.solve(factors.reversed(), a, b, c, q, x, y);
            }
        };

        assertThatThrownBy(() -> SelfTest.run(new Codec(broken))).hasMessageContaining("failed its self-test");
    }

    @Test
    void passesItsSelfTestInARuntimeWithoutTheVectorModule(@TempDir Path folder) throws Exception {
        Path output = folder.resolve("output");
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Starter.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(java.waitFor(Duration.ofMinutes(1))).isTrue();
            assertThat(java.exitValue()).as(Files.readString(output)).isZero();
        } finally {
            java.destroyForcibly();
        }
    }

    static final class Starter {
        private Starter() {}

        public static void main(String[] args) {
            Codec.fastest();
        }
    }

    /** A slice that starts at an odd offset, as the body of a request may. */
    private Bytes blob(int size) {
        byte[] array = new byte[size + 5];
        random.nextBytes(array);
        return Bytes.wrap(array, 3, size);
    }

    private static Map<Integer, Bytes> pick(List<Bytes> parts, int kept) {
        return IntStream.range(0, parts.size())
                .filter(part -> (kept & (1 << part)) != 0)
                .boxed()
                .collect(Collectors.toMap(part -> part, parts::get));
    }
}

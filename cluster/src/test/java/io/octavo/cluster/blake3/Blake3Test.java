package io.octavo.cluster.blake3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class Blake3Test {
    private static final byte[] INPUT = new byte[600_000];

    static {
        new SplittableRandom(3).nextBytes(INPUT);
    }

    static Stream<Blake3> kernels() {
        return Stream.of(new Blake3(ScalarKernel::new), new Blake3(VectorKernel::new));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void agreesWithCommonsCodecAroundEveryBoundary(Blake3 blake3) {
        IntStream.concat(
                        IntStream.rangeClosed(0, 130),
                        IntStream.of(1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 33, 64, 255, 256, 257, 513)
                                .flatMap(chunks -> IntStream.rangeClosed(chunks * 1024 - 1, chunks * 1024 + 1)))
                .forEach(length -> {
                    Bytes input = Bytes.wrap(INPUT, length % 7, length);
                    byte[] expected = org.apache.commons.codec.digest.Blake3.hash(input.toArray());
                    assertThat(blake3.hash(input)).as("%d bytes", length).isEqualTo(Hash.of(Bytes.wrap(expected)));
                });
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void subtreesHashedTogetherEqualThoseHashedAloneWhereTheCounterPasses32Bits(Blake3 blake3) {
        long offset = (1L << 42) - 4096;
        Bytes input = Bytes.wrap(INPUT, 0, 20_000);
        List<Hash> alone = IntStream.range(0, 20)
                .mapToObj(n -> blake3.subtree(
                        input.slice(n * 1024, Math.min(1024, 20_000 - n * 1024)), offset + n * 1024L, false))
                .toList();

        assertThat(blake3.subtrees(input, offset, 1024)).isEqualTo(alone);
        assertThat(alone.get(4)).isNotEqualTo(blake3.subtree(input.slice(4096, 1024), 0, false));
    }

    @Test
    void aHashIsReadAsItIsPrinted() {
        Hash hash = Blake3.fastest().hash(Bytes.EMPTY);

        assertThat(Hash.parse(hash.toString().toUpperCase(Locale.ROOT))).isEqualTo(hash);
        assertThatThrownBy(() -> Hash.parse("af13")).hasMessageContaining("64 hexadecimal digits");
        assertThatThrownBy(() -> Hash.parse("g".repeat(64))).hasMessageContaining("64 hexadecimal digits");
    }
}

package io.octavo.cluster.chunk;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ChunkerTest {
    private static final Bytes INPUT = random(16 << 20);

    @Test
    void chunksAreAbout64KiB() {
        List<Bytes> chunks = Chunker.cut(INPUT, false);

        assertThat(chunks)
                .allSatisfy(chunk -> assertThat(chunk.length()).isBetween(Chunker.BYTES_MIN, Chunker.BYTES_MAX));
        assertThat(INPUT.length() / chunks.size()).isBetween(58 << 10, 72 << 10);
        assertThat(Chunker.cut(Bytes.wrap(new byte[300_000]), true))
                .extracting(Bytes::length)
                .containsExactly(131_072, 131_072, 37_856);
    }

    @Test
    void theEndsDoNotDependOnHowTheBytesArrive() {
        Random random = new Random(2);
        List<Bytes> chunks = new ArrayList<>();
        for (int done = 0, arrived = 0; done < INPUT.length(); ) {
            arrived = Math.min(INPUT.length(), arrived + random.nextInt(200_000));
            for (Bytes chunk : Chunker.cut(INPUT.slice(done, arrived - done), arrived == INPUT.length())) {
                chunks.add(chunk);
                done += chunk.length();
            }
            assertThat(arrived - done).isLessThan(Chunker.BYTES_MAX);
        }

        assertThat(chunks).isEqualTo(Chunker.cut(INPUT, true));
    }

    @Test
    void anInsertionChangesOnlyTheChunksAroundIt() {
        Bytes changed =
                Bytes.concat(List.of(INPUT.slice(0, 1_000_000), Bytes.utf8("inserted"), INPUT.sliceFrom(1_000_000)));
        Set<Bytes> known = Set.copyOf(Chunker.cut(INPUT, true));

        assertThat(Chunker.cut(changed, true).stream().filter(chunk -> !known.contains(chunk)))
                .hasSizeBetween(1, 3);
    }

    static Bytes random(int length) {
        byte[] bytes = new byte[length];
        new Random(1).nextBytes(bytes);
        return Bytes.wrap(bytes);
    }
}

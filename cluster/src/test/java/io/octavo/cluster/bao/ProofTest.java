package io.octavo.cluster.bao;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.blake3.Hash;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.Blake3;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProofTest {
    private static final int GROUP = Subtree.GROUP_BYTES;

    private final SplittableRandom random = new SplittableRandom(5);

    @ParameterizedTest
    @ValueSource(ints = {0, 1, GROUP, GROUP + 1, 2 * GROUP, 3 * GROUP - 1, 8 * GROUP, 13 * GROUP + 77})
    void theTreeIsTheSameHoweverTheInputIsCutOrPaused(int size) {
        Proven whole = Proven.of(input(size), GROUP);
        TreeBuilder builder = new TreeBuilder(GROUP, Frontier.START);
        List<Bytes> tree = new ArrayList<>();
        for (int done = 0; done < size; ) {
            boolean pauses = random.nextBoolean();
            int count = Math.min(size - done, pauses ? GROUP - done % GROUP : random.nextInt(3 * GROUP));
            builder.update(whole.input().slice(done, count));
            done += count;
            if (pauses && done < size) {
                Encoder saved = new Encoder();
                builder.pause().encode(saved);
                tree.add(builder.takeTree());
                builder = new TreeBuilder(GROUP, Frontier.decode(new Decoder(saved.finish())));
            }
        }

        assertThat(builder.finish())
                .isEqualTo(whole.root())
                .isEqualTo(Hash.of(Bytes.wrap(Blake3.hash(whole.input().toArray()))));
        tree.add(builder.takeTree());
        assertThat(Bytes.concat(tree)).isEqualTo(whole.tree());
        assertThat(whole.tree().length()).isEqualTo(Subtree.root(size, GROUP).treeBytes());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1024, 1025, 7000, 1_100_000})
    void anyRangeIsProvenByTheGroupsThatItTouches(int size) throws IOException {
        Proven proven = Proven.of(input(size), 1024);
        for (int round = 0; round < 40; round++) {
            long offset = round == 0 ? 0 : random.nextInt(size + 10);
            long length = round == 0 ? Long.MAX_VALUE : random.nextInt(5000);
            byte[] encoded = proven.encode(offset, length);
            List<ProofReader.Group> groups = new ArrayList<>();
            proven.decode(encoded, offset, length, groups);

            int from = (int) groups.getFirst().offset();
            Bytes got =
                    Bytes.concat(groups.stream().map(ProofReader.Group::bytes).toList());
            assertThat(got).isEqualTo(proven.input().slice(from, got.length()));
            assertThat(Math.min(offset, Math.max(0, size - 1)) - from).isBetween(0L, 1023L);
            assertThat(from + got.length() - Math.min(size, offset + length)).isBetween(0L, 1024L);
            assertThat(encoded.length).isEqualTo(proven.proof(offset, length).encodedBytes());
        }
    }

    @Test
    void anyWrongByteIsCaughtAndNoneIsHandedOut() {
        Proven proven = Proven.of(input(4500), 1024);
        byte[] encoded = proven.encode(1500, 3000);
        for (int wrong = 0; wrong < encoded.length; wrong += wrong < 300 ? 1 : 13) {
            byte[] damaged = encoded.clone();
            damaged[wrong] ^= (byte) (1 << (wrong % 8));
            List<ProofReader.Group> groups = new ArrayList<>();

            assertThatThrownBy(() -> proven.decode(damaged, 1500, 3000, groups))
                    .as("byte %d", wrong)
                    .isInstanceOfAny(MismatchException.class, EOFException.class);
            for (ProofReader.Group group : groups) {
                assertThat(group.bytes())
                        .isEqualTo(proven.input()
                                .slice((int) group.offset(), group.bytes().length()));
            }
        }
    }

    /** The golden file has the hashes of the input, of its stored tree, and of the proof of a range. */
    @Test
    void theFormatsStayAsTheyAre() throws IOException {
        byte[] input = new byte[100_000];
        IntStream.range(0, input.length).forEach(n -> input[n] = (byte) (n % 251));
        Proven proven = Proven.of(Bytes.wrap(input), GROUP);

        assertThat(Stream.of(input, proven.tree().toArray(), proven.encode(40_000, 30_000))
                        .map(bytes -> HexFormat.of().formatHex(Blake3.hash(bytes))))
                .containsExactlyElementsOf(Files.readAllLines(Path.of("src/test/resources/golden/bao-v1.txt")));
    }

    private Bytes input(int size) {
        byte[] bytes = new byte[size];
        random.nextBytes(bytes);
        return Bytes.wrap(bytes);
    }
}

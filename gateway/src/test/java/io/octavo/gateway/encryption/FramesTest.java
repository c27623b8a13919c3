package io.octavo.gateway.encryption;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.secret.Encryption.Run;
import io.octavo.cluster.secret.FrameSizes;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FramesTest {
    private static final int FRAME = FrameSizes.PLAIN_BYTES;
    private static final Bytes KEY = Bytes.utf8("0123456789abcdef0123456789abcdef");
    private static final Encryption ENCRYPTION = new Encryption(Encryption.Scheme.S3, "master", Bytes.EMPTY, List.of());
    private static final List<Run> PARTS = List.of(
            new Run(1, 1, 2 * FRAME),
            new Run(2, 1, 2 * FRAME),
            new Run(5, 1, FRAME + 1),
            new Run(6, 1, 0),
            new Run(7, 1, 9));

    private final Random random = new Random(1);

    @Test
    void anyRangeReadsBackFromJustTheFramesThatHoldIt() {
        Encryption encryption = ENCRYPTION.covering(PARTS);
        Bytes plain = randomBytes((int) encryption.plainLength());
        List<Bytes> written = new ArrayList<>();
        int start = 0;
        for (Run part : PARTS) {
            written.add(encrypt(plain.slice(start, (int) part.size()), part.firstNumber()));
            start += (int) part.size();
        }
        Bytes stored = Bytes.concat(written);
        assertThat((long) stored.length()).isEqualTo(encryption.storedLength());
        int[] edges = {
            0, 1, FRAME - 1, FRAME, 2 * FRAME, 4 * FRAME - 1, 4 * FRAME, 5 * FRAME, 5 * FRAME + 1, plain.length()
        };

        for (int from : edges) {
            for (int to : IntStream.of(edges).filter(edge -> edge > from).toArray()) {
                assertThat(decrypt(stored, encryption.runs(), from, to - from)).isEqualTo(plain.slice(from, to - from));
            }
        }
        assertThat(new Decryptor(KEY, encryption.runs(), 3 * FRAME + 5, 10, _ -> {}).storedLength())
                .isEqualTo(FrameSizes.STORED_BYTES);
    }

    @Test
    void aPartThatIsSentAgainUnderTheSameKeyMeetsAnotherKeystream() {
        Bytes zeros = Bytes.wrap(new byte[2 * FRAME]);
        Set<Bytes> keystreams = new HashSet<>();
        for (int attempt = 0; attempt < 3; attempt++) {
            Bytes stored = encrypt(zeros, 1);
            keystreams.add(stored.slice(FrameCipher.SALT_BYTES, 16));
            keystreams.add(stored.slice(FrameSizes.STORED_BYTES + FrameCipher.SALT_BYTES, 16));
        }

        assertThat(keystreams).hasSize(6);
    }

    @Test
    void aFrameThatIsChangedOrMovedGivesNoBytes() {
        List<Run> runs = List.of(new Run(1, 1, 2 * FRAME));
        Bytes stored = encrypt(randomBytes(2 * FRAME), 1);
        List<Bytes> forgeries = new ArrayList<>(List.of(
                Bytes.concat(
                        List.of(stored.sliceFrom(FrameSizes.STORED_BYTES), stored.slice(0, FrameSizes.STORED_BYTES))),
                encrypt(randomBytes(2 * FRAME), 2)));
        for (int position : new int[] {0, FrameCipher.SALT_BYTES, FrameSizes.STORED_BYTES - 1}) {
            byte[] changed = stored.toArray().clone();
            changed[position] ^= 1;
            forgeries.add(Bytes.wrap(changed));
        }

        for (Bytes forged : forgeries) {
            Decryptor decryptor = new Decryptor(KEY, runs, 0, 2 * FRAME, _ -> fail("bytes were passed on"));
            assertThatThrownBy(() -> decryptor.accept(forged))
                    .isInstanceOf(StorageException.class)
                    .hasMessageContaining("not authentic");
        }
    }

    /** The golden file was made from the format's page with another implementation of AES. */
    @Test
    void opensVersion1() throws IOException {
        Bytes golden = Bytes.wrap(Files.readAllBytes(Path.of("src/test/resources/golden/frames-v1.bin")));
        Bytes wrapped = golden.slice(0, 40);
        Bytes expected = Bytes.concat(List.of(Bytes.wrap(new byte[FRAME]), Bytes.utf8("second frame")));

        assertThat(Primitives.unwrap(Bytes.utf8("the master key of thirty-two byt"), wrapped))
                .isEqualTo(KEY);
        assertThat(Primitives.unwrap(KEY, wrapped)).isNull();
        assertThat(decrypt(golden.sliceFrom(40), List.of(new Run(3, 1, expected.length())), 0, expected.length()))
                .isEqualTo(expected);
    }

    private Bytes encrypt(Bytes plain, int partNumber) {
        Encoder stored = new Encoder();
        Draft draft = new Draft() {
            @Override
            public void write(Bytes bytes) {
                stored.raw(bytes);
            }

            @Override
            public void share(Download source, long offset, long length) {
                throw new AssertionError("frames are written, not shared");
            }

            @Override
            public long length() {
                return stored.finish().length();
            }

            @Override
            public void close() {}
        };
        new DataKey(ENCRYPTION, KEY, null)
                .write(draft, partNumber, random.nextBoolean() ? plain.length() : -1, sink -> {
                    inPieces(plain, sink);
                    return new Digests("", null);
                });
        return stored.finish();
    }

    private Bytes decrypt(Bytes stored, List<Run> runs, long offset, long length) {
        List<Bytes> plain = new ArrayList<>();
        Decryptor decryptor = new Decryptor(KEY, runs, offset, length, plain::add);
        inPieces(stored.slice((int) decryptor.storedOffset(), (int) decryptor.storedLength()), decryptor::accept);
        return Bytes.concat(plain);
    }

    private void inPieces(Bytes bytes, Consumer<Bytes> sink) {
        for (Bytes rest = bytes; !rest.isEmpty(); ) {
            int count = Math.min(rest.length(), 1 + random.nextInt(100_000));
            sink.accept(rest.slice(0, count));
            rest = rest.sliceFrom(count);
        }
    }

    private Bytes randomBytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Bytes.wrap(bytes);
    }
}

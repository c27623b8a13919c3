package io.octavo.storage.volume;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.sim.RoundTrip;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class VolumeFuzzTest {
    private static final Header HEADER = Header.plan(1, 8 << 20);

    @MethodSource("headerSeeds")
    @FuzzTest(maxDuration = "1m")
    void headers(byte[] fields) {
        byte[] bytes = HEADER.encode().toArray();
        ByteBuffer.wrap(bytes).put(12, Arrays.copyOf(fields, Header.BYTES - 12));
        ByteBuffer.wrap(bytes).putInt(8, Bytes.wrap(bytes).sliceFrom(12).crc32c());
        RoundTrip.check(bytes, Header::decode, Header::encode).ifPresent(header -> {
            assertThat(header.extentPosition(0)).isGreaterThan(header.tablePosition(1, 0));
            assertThat(header.extentPosition(header.extents())).isGreaterThan(header.extentPosition(0));
        });
    }

    /** The input is the packets of a table, each after its length. One that is accepted must be safe to write on. */
    @MethodSource("tableSeeds")
    @FuzzTest(maxDuration = "1m")
    void tables(byte[] input) {
        AllocationTable table = new AllocationTable(HEADER);
        try {
            for (Decoder in = new Decoder(Bytes.wrap(input)); in.remaining() > 0; ) {
                table.apply(in.bytes());
            }
        } catch (FormatException _) {
            return;
        }
        table.settle();
        BitSet taken = new BitSet();
        for (Allocation file : table.files().values()) {
            assertThat((long) file.count()).isEqualTo(HEADER.extentsFor(file.length()));
            file.extentsFrom(0).forEach(extent -> {
                assertThat(extent >= HEADER.extents() || taken.get(extent)).isFalse();
                taken.set(extent);
            });
        }
        AllocationTable again = new AllocationTable(HEADER);
        table.snapshot().forEach(again::apply);
        assertThat(again.snapshot()).isEqualTo(table.snapshot());
    }

    static Stream<byte[]> headerSeeds() {
        return Stream.of(HEADER.encode().slice(12, 22).toArray());
    }

    static Stream<byte[]> tableSeeds() {
        Encoder out = new Encoder();
        for (int file = 0; file < 2; file++) {
            Allocation extents = Allocation.EMPTY.plus(IntStream.of(file, 4 + 2 * file, 5 + 2 * file));
            AllocationTable.change("file" + file, Allocation.EMPTY, extents.sized(150_000, HEADER))
                    .forEach(out::bytes);
        }
        return Stream.of(out.bytes(AllocationTable.removal("file0")).finish().toArray());
    }
}

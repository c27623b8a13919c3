package io.octavo.cluster.chunk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.chunk.ThinnedPacks.Thinned;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Dedup;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Serial;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** The golden file has a line for each thing that only a deduplicated bucket stores: its name, then its bytes in hex. */
class ChunkFormatTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden/chunks-v1.txt");
    private static final BucketId BUCKET = new BucketId(7);
    private static final Reservation RESERVATION = new Reservation(new TabletId(2), new Position(3, 4));
    private static final List<Bytes> BYTES = List.of(Bytes.utf8("one"), Bytes.utf8("three"));
    private static final Sector SECTOR =
            new Sector(BUCKET, BYTES.stream().map(Chunk::of).toList());

    private final List<String> lines = new ArrayList<>();

    @Test
    void version1StaysAsItIs() throws IOException {
        Use use = new BlockMap(BUCKET, RESERVATION).add(SECTOR.chunks().getFirst());
        Span.Extent extent = new Span.Extent(RESERVATION.blob(0, 999), 5, 3);
        Serial serial = new Serial(new TabletId(2), 3, 9);
        OpenClaim claim = new OpenClaim(serial, BUCKET, List.of(use));

        assertThat(Sector.decode(note("sector", SECTOR.encode()))).isEqualTo(SECTOR);
        assertThat(Pack.tableOf(note("pack", Pack.encode(SECTOR, BYTES)))).isEqualTo(SECTOR);
        row(
                "chunk",
                ChunkRows.key(ChunkRows.CHUNKS, BUCKET, use.hash()).finish(),
                new ChunkRows.Row(2, extent),
                ChunkRows.Row::encode,
                ChunkRows.Row::decode);
        row("use", ChunkRows.key(BUCKET, use), use, Use::encode, Use::decode);
        row("claim", claim.key(), claim, OpenClaim::encode, OpenClaim::decode);
        row(
                "thinned",
                ThinnedPacks.key(BUCKET, extent.blob()),
                new Thinned(BUCKET, extent, serial, Instant.ofEpochMilli(1000)),
                Thinned::encode,
                Thinned::decode);
        note("setting", Dedup.ON.document());
        Encoder lengths = new Encoder();
        Chunker.cut(ChunkerTest.random(1 << 20), true).forEach(chunk -> lengths.u32(chunk.length()));
        note("lengths", lengths.finish());

        assertThat(lines).isEqualTo(Files.readAllLines(GOLDEN));
    }

    @Test
    void theLongestTableFitsTheTailOfAPack() {
        Sector longest = new Sector(
                new BucketId(Long.MAX_VALUE),
                Collections.nCopies(Sector.CHUNKS_MAX, Chunk.of(ChunkerTest.random(Chunker.BYTES_MAX))));

        assertThat(Pack.encode(longest, List.of()).length()).isLessThan(Pack.TAIL_BYTES);
        assertThat(Math.ceilDiv(Pack.CHUNK_BYTES_MAX, Chunker.BYTES_MIN)).isLessThanOrEqualTo(Sector.CHUNKS_MAX);
    }

    @Test
    void refusesWhatIsCutShortOrOfALaterVersion() {
        Bytes sector = SECTOR.encode();
        for (int length = 0; length < sector.length(); length++) {
            Bytes cut = sector.slice(0, length);
            assertThatThrownBy(() -> Sector.decode(cut)).isInstanceOf(FormatException.class);
            assertThatThrownBy(() -> Pack.tableOf(cut)).isInstanceOf(FormatException.class);
        }
        assertThatThrownBy(() -> Sector.decode(
                        new Encoder().u8(2).raw(sector.sliceFrom(1)).finish()))
                .hasMessageContaining("format version 2");
    }

    private <T> void row(String name, Bytes key, T value, BiConsumer<T, Encoder> encode, Function<Decoder, T> decode) {
        note(name + "-key", key);
        assertThat(decode.apply(RowFormat.readValue(note(name, RowFormat.value(out -> encode.accept(value, out))))))
                .isEqualTo(value);
    }

    private Bytes note(String name, Bytes bytes) {
        lines.add(name + " " + HexFormat.of().formatHex(bytes.toArray()));
        return bytes;
    }
}

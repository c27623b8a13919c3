package io.octavo.cluster.split;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.chunk.ChunkRows;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MovedUsageTest {
    private static final BucketId BUCKET = new BucketId(1);
    private static final Hash HASH = Hash.decode(new Decoder(Bytes.wrap(new byte[32])));
    private static final BlobId SECTOR = BlobId.first(new TabletId(2), Channel.DATA, Position.FIRST);

    private final Random random = new Random(1);
    private final NavigableMap<Bytes, Integer> counts = new TreeMap<>();

    @Test
    void staysExactWhileRowsChangeBehindAndAheadOfTheScan(@TempDir Path folder) {
        Bytes start = Points.of(BUCKET, "3");
        MovedUsage usage = new MovedUsage(new KeyRange(start, KeyRange.ALL.end()));
        try (Table table = new MemoryTables().open(folder)) {
            for (int i = 0; i < 20_000; i++) {
                table.write(List.of(change()));
            }

            for (boolean more = true; more; ) {
                more = usage.step(table);
                for (int i = 0; i < 500; i++) {
                    Mutation mutation = change();
                    usage.note(table, mutation);
                    table.write(List.of(mutation));
                }
            }
        }

        assertThat(usage.versions())
                .isEqualTo(counts.subMap(start, Points.end(BUCKET)).values().stream()
                        .mapToLong(count -> count)
                        .sum());
    }

    /** Sets or removes one of the rows that count as any number of versions, in this bucket or the next. */
    private Mutation change() {
        Bytes point =
                Points.of(random.nextInt(8) > 0 ? BUCKET : new BucketId(2), "%04d".formatted(random.nextInt(10_000)));
        int count = random.nextInt(5);
        counts.put(point, count);
        return new Mutation(
                ChunkRows.usesFrom(point), count == 0 ? null : RowFormat.value(new Use(HASH, SECTOR, count)::encode));
    }
}

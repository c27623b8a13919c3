package io.octavo.cluster.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.chunk.ChunkRows;
import io.octavo.cluster.chunk.IndexPoints;
import io.octavo.cluster.chunk.OpenClaim;
import io.octavo.cluster.chunk.ThinnedPacks;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.model.Savings;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.OwnerRequests;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import java.util.List;

/** What the tests of deduplicated buckets do with a rig. */
record Chunks(CatalogRig rig) {
    private static final List<Character> TABLES =
            List.of(ChunkRows.CHUNKS, ChunkRows.USES, OpenClaim.TABLE, ThinnedPacks.TABLE, Sectors.SPENT);

    Savings savings() {
        return rig.buckets().savings(rig.bucket);
    }

    /** The point in the bucket's index at which the hashes with a prefix start. */
    Bytes point(String hexPrefix) {
        return Points.of(IndexPoints.indexOf(rig.bucket), hexPrefix);
    }

    /** In all tablets. */
    long rows(char table) {
        return rig.tablets.link().objectTablets().stream()
                .mapToLong(id -> rig.read(
                        id, rows -> RowFormat.count(rows, RowFormat.key(table).finish())))
                .sum();
    }

    void awaitNothingLeft() {
        rig.await(() -> TABLES.stream().allMatch(table -> rows(table) == 0) && rig.liveDataBlobs() == 0);
        assertThat(rig.buckets().usage(IndexPoints.indexOf(rig.bucket)))
                .extracting(BucketUsage::versions, BucketUsage::bytes)
                .containsOnly(0L);
    }

    /** Takes a blob off all disks, and tells its owner as a scrub would. */
    void lose(BlobId blob) {
        rig.scheduler.await(rig.group.store().delete(MemoryGroup.ID, List.of(blob)));
        rig.tablets.link().call(new OwnerRequests.Report(blob.tablet(), blob, true));
    }
}

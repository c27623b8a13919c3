package io.octavo.cluster.dedup;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.chunk.Sector;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Releases the chunks of a tablet's spent sectors, and only then lets the collector have those. */
final class SectorRelease {
    private static final int SECTORS_A_STEP = 16;

    private final Tablet tablet;
    private final ChunkWriter chunks;
    private final BlobId first;
    private BlobId from;

    SectorRelease(Tablet tablet, ChunkWriter chunks) {
        this.tablet = tablet;
        this.chunks = chunks;
        first = BlobId.first(tablet.id(), Channel.DATA, Position.FIRST);
        from = first;
    }

    /** It moves on before it knows the outcome, so a sector that is out of reach holds up no others for good. */
    CompletableFuture<Boolean> step() {
        BlobId end = BlobId.first(tablet.id(), Channel.DATA, Position.LAST);
        List<BlobRef> spent = tablet.read(rows -> Sectors.spent(rows, from, end, SECTORS_A_STEP + 1));
        boolean more = spent.size() > SECTORS_A_STEP;
        from = more ? spent.removeLast().id() : first;
        return Futures.all(spent.stream().map(this::release).toList())
                .thenCompose(lost -> purge(lost.stream().flatMap(List::stream).toList()))
                .thenApply(_ -> more);
    }

    /** Completes with the sector if it is beyond repair. */
    private CompletableFuture<List<BlobRef>> release(BlobRef blob) {
        return chunks.blobs()
                .get(blob, 0, blob.id().size())
                .thenApply(Optional::of)
                .exceptionallyCompose(
                        failure -> Fault.LOST.isOf(failure) ? completedFuture(Optional.empty()) : failedFuture(failure))
                .thenComposeAsync(
                        bytes -> bytes.isEmpty()
                                ? completedFuture(List.of(blob))
                                : release(blob, Sector.decode(Bytes.concat(bytes.get())))
                                        .thenApply(_ -> List.of()),
                        chunks.scheduler());
    }

    private CompletableFuture<Boolean> release(BlobRef blob, Sector sector) {
        List<Use> uses = sector.chunks().stream()
                .map(chunk -> new Use(chunk.hash(), blob.id(), chunk.length()))
                .distinct()
                .toList();
        return chunks.index().release(sector.bucket(), uses).thenCompose(_ -> bury(List.of(blob)));
    }

    private CompletableFuture<Boolean> purge(List<BlobRef> lost) {
        return lost.isEmpty()
                ? completedFuture(false)
                : chunks.index().purge(lost.stream().map(BlobRef::id).toList()).thenCompose(_ -> bury(lost));
    }

    private CompletableFuture<Boolean> bury(List<BlobRef> sectors) {
        return tablet.change(change -> {
            sectors.forEach(sector -> Sectors.bury(change, sector));
            return true;
        });
    }
}

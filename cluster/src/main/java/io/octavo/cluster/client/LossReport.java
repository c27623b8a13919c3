package io.octavo.cluster.client;

import io.octavo.cluster.dedup.ChunkIndex;
import io.octavo.cluster.dedup.ChunkReader;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.keyed.FindLosses;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.LostObject;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.span.Slice;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Names the objects that lost blobs have taken with them. A blob is seldom lost whole, so each suspect is read. Blocks. */
public record LossReport(TabletLink tablets, BlobStore blobs, Scheduler scheduler) {
    public List<LostObject> find(List<Bucket> buckets, int limit) {
        Set<BlobId> lost = lostBlobs();
        List<TabletId> owners = lost.stream().map(BlobId::tablet).distinct().toList();
        ChunkReader chunks = new ChunkReader(new ChunkIndex(tablets, scheduler), blobs, scheduler);
        return buckets.stream()
                .filter(_ -> !lost.isEmpty())
                .flatMap(bucket -> Stream.concat(suspectsIn(bucket, false, owners), suspectsIn(bucket, true, owners))
                        .filter(suspect -> suspect.slices().stream().anyMatch(slice -> isLost(slice, lost, chunks)))
                        .map(suspect ->
                                new LostObject(bucket.name(), suspect.key(), suspect.version(), suspect.latest())))
                .distinct()
                .limit(limit)
                .toList();
    }

    private Set<BlobId> lostBlobs() {
        Set<BlobId> lost = new HashSet<>();
        for (TabletId tablet : tablets.objectTablets()) {
            for (List<BlobId> page = tablets.call(new ContentRequests.ListLost(tablet, null));
                    !page.isEmpty();
                    page = tablets.call(new ContentRequests.ListLost(tablet, page.getLast()))) {
                lost.addAll(page);
            }
        }
        return lost;
    }

    private Stream<FindLosses.Suspect> suspectsIn(Bucket bucket, boolean uploadParts, List<TabletId> owners) {

        FindLosses.Page first = tablets.call(new FindLosses(bucket.id(), uploadParts, owners, null));
        return Stream.iterate(
                        Optional.of(first),
                        Optional::isPresent,
                        page -> page.map(FindLosses.Page::next)
                                .map(next -> tablets.call(new FindLosses(bucket.id(), uploadParts, owners, next))))
                .flatMap(page -> page.orElseThrow().suspects().stream());
    }

    /** Nothing is held, so the object may be deleted meanwhile, and its sectors and chunks with it. */
    private boolean isLost(Slice.Stored slice, Set<BlobId> lost, ChunkReader chunks) {
        BlobId blob = slice.blob().id();
        if (!Sectors.isSector(blob)) {
            return lost.contains(blob)
                    && ifReadable(blobs.get(slice.blob(), slice.offset(), slice.length()))
                            .isEmpty();
        }
        return ifReadable(chunks.sector(slice.blob()))
                .map(sector -> scheduler.await(chunks.placesOf(sector)).stream()
                        .anyMatch(place -> isLost(place, lost, chunks)))
                .orElse(lost.contains(blob));
    }

    private <T> Optional<T> ifReadable(CompletableFuture<T> read) {
        try {
            return Optional.of(scheduler.await(read));
        } catch (StorageException failure) {
            if (failure.fault() != Fault.LOST && failure.fault() != Fault.UNAVAILABLE) {
                throw failure;
            }
            return Optional.empty();
        }
    }
}

package io.octavo.cluster.dedup;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.chunk.Chunk;
import io.octavo.cluster.chunk.Pack;
import io.octavo.cluster.chunk.Sector;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.dedup.ChunkRequests.Fate;
import io.octavo.cluster.dedup.ChunkRequests.Placement;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.span.Slice;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Stores the chunks that an index lacks, in packs. For any thread. */
public record ChunkWriter(ChunkIndex index, BlobStore blobs, Scheduler scheduler) {
    /** The bytes of a chunk, and the pack out of which it is to move, if any. */
    record Filling(Chunk chunk, Bytes bytes, @Nullable BlobId instead) {}

    /**
     * Completes when the chunks are claimed, and all are synced. One whose pack is known to be lost is stored again, which
     * also mends the objects that have it.
     *
     * @param atHand the bytes of no more chunks than a pack holds; a copy of chunks that are stored needs none
     */
    public CompletableFuture<Void> write(BucketId bucket, List<Use> uses, Map<Hash, Bytes> atHand) {
        return index.claim(bucket, uses)
                .thenCompose(claimed -> index.judge(claimed.places().values().stream()
                                .map(place -> place.blob().id()))
                        .thenApply(
                                fates -> missing(uses, atHand, claimed.places(), requireNonNull(fates.get(Fate.LOST)))))
                .thenComposeAsync(missing -> pack(bucket, missing), scheduler);
    }

    /**
     * The same for a clone, whose index takes the places that the source's has. It then keeps those packs by tags of its
     * own, and never asks the source again.
     */
    public CompletableFuture<?> share(Sector source, BucketId bucket, List<Use> uses) {
        return index.claim(bucket, uses)
                .thenApply(claimed -> source.chunks().stream()
                        .filter(chunk -> !claimed.places().containsKey(chunk.hash()))
                        .distinct()
                        .toList())
                .thenCompose(missing -> index.locate(source.bucket(), missing, true)
                        .thenCompose(located -> Futures.attempt(() -> index.place(
                                        bucket,
                                        missing.stream()
                                                .map(chunk -> new Placement(
                                                        chunk.hash(), located.placeOf(chunk.hash()), null))
                                                .toList()))
                                .whenComplete((_, _) -> index.letGo(located.holds()))));
    }

    /** The pack's reservation stays open until every tablet has taken its chunks, so that it cannot die in between. */
    CompletableFuture<Void> pack(BucketId bucket, List<Filling> fillings) {
        if (fillings.isEmpty()) {
            return Futures.done();
        }
        // From here on nothing refers to the fillings, so the pack takes their place in the memory budget.
        Sector table = new Sector(bucket, fillings.stream().map(Filling::chunk).toList());
        List<Optional<BlobId>> instead = fillings.stream()
                .map(filling -> Optional.ofNullable(filling.instead))
                .toList();
        Bytes bytes = Pack.encode(table, fillings.stream().map(Filling::bytes).toList());
        return index.reserve(bucket, table.chunks().getFirst().hash())
                .thenComposeAsync(
                        reservation -> {
                            BlobRef pack = new BlobRef(reservation.blob(0, bytes.length()), blobs.chooseGroup());
                            return blobs.put(pack, bytes)
                                    .thenComposeAsync(
                                            _ -> index.place(bucket, placements(pack, table, instead)), scheduler)
                                    .whenComplete((_, _) -> index.abandon(reservation, List.of(pack)))
                                    .thenAccept(_ -> {});
                        },
                        scheduler);
    }

    private static List<Filling> missing(
            List<Use> uses, Map<Hash, Bytes> atHand, Map<Hash, Slice.Stored> places, Set<BlobId> lost) {
        List<Filling> missing = new ArrayList<>();
        for (Hash hash : uses.stream().map(Use::hash).distinct().toList()) {
            Slice.Stored place = places.get(hash);
            BlobId pack = place == null ? null : place.blob().id();
            if (pack != null && !lost.contains(pack)) {
                continue;
            }
            Bytes bytes = atHand.get(hash);
            if (bytes == null) {
                throw pack == null
                        ? ChunkIndex.gone(hash)
                        : new StorageException(
                                Fault.LOST, "chunk " + hash + " lies in blob " + pack + ", which is lost");
            }
            missing.add(new Filling(new Chunk(hash, bytes.length()), bytes, pack));
        }
        return missing;
    }

    private static List<Placement> placements(BlobRef pack, Sector table, List<Optional<BlobId>> instead) {
        List<Placement> placements = new ArrayList<>();
        int offset = 0;
        for (Chunk chunk : table.chunks()) {
            placements.add(new Placement(
                    chunk.hash(),
                    new Slice.Stored(pack, offset, chunk.length()),
                    instead.get(placements.size()).orElse(null)));
            offset += chunk.length();
        }
        return placements;
    }
}

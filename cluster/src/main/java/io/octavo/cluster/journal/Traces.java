package io.octavo.cluster.journal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The journal entries of which some part was found after fencing. Not all of them belong to the history. */
final class Traces {
    private final BlobStore blobs;
    private final Marks.Fence fence;
    private final NavigableMap<Position, BlobRef> found = new TreeMap<>();

    private Traces(BlobStore blobs, Marks.Fence fence) {
        this.blobs = blobs;
        this.fence = fence;
    }

    static CompletableFuture<Traces> discover(BlobStore blobs, List<GroupId> groups, Marks.Fence fence) {
        Traces traces = new Traces(blobs, fence);
        return Futures.inTurn(
                        groups,
                        group -> blobs.discover(group, fence)
                                .thenAccept(ids ->
                                        ids.forEach(id -> traces.found.put(id.position(), new BlobRef(id, group)))))
                .thenApply(_ -> traces.requireUnusedGeneration());
    }

    /** The last position with a trace in any generation before this one. */
    @Nullable
    Position lastBefore(int generation) {
        return found.lowerKey(new Position(generation, 0));
    }

    /** An entry that may not have been acknowledged: restored to quorum, or empty if it provably never was. */
    CompletableFuture<Optional<Entry>> recover(Position position) {
        BlobRef blob = found.get(position);
        return blob == null
                ? completedFuture(Optional.empty())
                : blobs.recover(blob, fence).thenApply(bytes -> bytes.map(Entry::decode));
    }

    /** An entry that was acknowledged or has been restored. */
    CompletableFuture<Entry> read(Position position) {
        return Futures.attempt(() -> {
            BlobRef blob = blobAt(position);
            return blobs.get(blob, 0, blob.id().size()).thenApply(slices -> Entry.decode(Bytes.concat(slices)));
        });
    }

    /** A generation is granted twice if the map has lost a change. Its steps must not be written again. */
    private Traces requireUnusedGeneration() {
        Position used = found.ceilingKey(new Position(fence.generation(), 0));
        if (used != null) {
            throw new StorageException(
                    Fault.UNAVAILABLE,
                    "generation %d comes too late: the journal has entry %s".formatted(fence.generation(), used));
        }
        return this;
    }

    BlobRef blobAt(Position position) {
        BlobRef blob = found.get(position);
        if (blob == null) {
            throw new StorageException(
                    Fault.LOST,
                    "confirmed entry %s is missing from the journal of tablet %s".formatted(position, fence.tablet()));
        }
        return blob;
    }
}

package io.octavo.cluster.hosting;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapKeeper;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.split.Splitter;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Gives the tablets of a node their children. */
record Nursery(NodeId self, MapKeeper keeper, BlobStore blobs, BooleanSupplier nodeToSpare, Consumer<ClusterMap> follow)
        implements Splitter.Host {
    private static final long SPARE_BYTES = 16 << 20;

    @Override
    public boolean hasNodeToSpare() {
        return nodeToSpare.getAsBoolean();
    }

    @Override
    public boolean hasRoomFor(long tableBytes) {
        return blobs.roomForClients() > 2 * tableBytes + SPARE_BYTES;
    }

    @Override
    public boolean takesChild(Tablet parent, KeyRange range) {
        ClusterMap known = keeper.current();
        boolean agrees = agrees(known, parent, range);
        if (!agrees) {
            // An earlier attempt may have taken effect though it failed.
            follow.accept(known);
        }
        return agrees;
    }

    @Override
    public CompletableFuture<Boolean> addChild(Tablet parent, KeyRange range, Bytes start) {
        if (!takesChild(parent, range)) {
            return completedFuture(false);
        }
        return keeper.change(map -> {
                    if (!agrees(map, parent, range)) {
                        throw new StorageException(
                                Fault.UNAVAILABLE, "tablet " + parent.id() + " has moved or split meanwhile");
                    }
                    return map.withSplit(parent.id(), start, self);
                })
                .thenApply(map -> {
                    follow.accept(map);
                    return true;
                });
    }

    /** A parent has one child on the way at most: two could ask for their ranges in the wrong order. */
    private boolean agrees(ClusterMap map, Tablet parent, KeyRange range) {
        return map.tablet(parent.id())
                        .filter(entry -> entry.owner().equals(self) && entry.generation() == parent.generation())
                        .isPresent()
                && map.tablets().stream()
                        .noneMatch(other -> !other.id().equals(parent.id())
                                && other.start() != null
                                && range.contains(other.start()));
    }
}

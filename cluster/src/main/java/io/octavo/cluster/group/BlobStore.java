package io.octavo.cluster.group;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Durable blobs, as tablets see them. No method blocks, and none that returns a future throws; every future completes in bounded time, and fails
 * with a {@link io.octavo.storage.blob.StorageException}. Callbacks run on a disk's threads and must be short.
 */
public interface BlobStore {
    /** A group for a new blob. */
    GroupId chooseGroup();

    /** How much more a disk of the roomiest group takes from clients. The store's own work may go on beyond that. */
    long roomForClients();

    /** How much more the changes of clients, deletes among them, may add to each disk of a journal's group. */
    long roomForChanges(GroupId group);

    /** Whether a group has room for a data blob of the store's own work. */
    boolean fits(GroupId group, int blobBytes);

    /** Throws as full unless there is room for more from clients. */
    default void requireRoom() {
        if (roomForClients() == 0) {
            throw new StorageException(Fault.FULL, "the disks are full; delete objects or add a disk");
        }
    }

    /** Completes once the blob is synced at full quorum. Fences stop it by the id's generation, unless it is data. */
    CompletableFuture<Void> put(BlobRef blob, Bytes data);

    /** A range of a blob that was acknowledged, as consecutive slices. */
    CompletableFuture<List<Bytes>> get(BlobRef blob, int offset, int length);

    /**
     * Fences the tablet's older generations, then lists the blobs of its journal that have a part on any disk that
     * answers, in order. A blob that is not listed provably never reached quorum, or lies under the barrier. Fails as
     * unavailable unless the disks that did not fence are a tolerated failure, and those that did not answer with
     * certainty are too few for a quorum.
     */
    CompletableFuture<List<BlobId>> discover(GroupId group, Marks.Fence fence);

    /**
     * Decides the fate of a blob that may not have been acknowledged, asking only disks that hold the fence. One that
     * can be decoded is restored to full quorum and returned. One that provably never reached quorum gives empty. Any
     * other fails as unavailable.
     */
    CompletableFuture<Optional<Bytes>> recover(BlobRef blob, Marks.Fence fence);

    /** Moves a barrier on the group's disks. Completes when those that lack it are a tolerated failure. */
    CompletableFuture<Void> raise(GroupId group, Marks.Barrier barrier);

    /** Drops dead blobs from the group's disks. Completes when those that still hold them are a tolerated failure. */
    CompletableFuture<Void> delete(GroupId group, List<BlobId> blobs);

    /** Drops dead blobs, whichever groups they are in. */
    default CompletableFuture<Void> deleteAll(Collection<BlobRef> blobs) {
        Map<GroupId, List<BlobId>> byGroup = new LinkedHashMap<>();
        blobs.forEach(blob ->
                byGroup.computeIfAbsent(blob.group(), _ -> new ArrayList<>()).add(blob.id()));
        return Futures.inTurn(byGroup.entrySet(), group -> delete(group.getKey(), group.getValue()));
    }
}

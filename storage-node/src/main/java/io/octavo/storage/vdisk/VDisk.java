package io.octavo.storage.vdisk;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * One member of a group, addressed under one generation of that group.
 *
 * <p>No method blocks or throws. A future fails with a {@link io.octavo.storage.blob.StorageException}, and may never
 * complete if the disk hangs. A change completes only once it is synced, and reads see synced changes only. Changes
 * take effect in the order of the calls. Callbacks run on the disk's threads and must be short.
 */
public interface VDisk {
    /**
     * Stores a part. Storing it again replaces the copy, which is how a damaged one is repaired.
     *
     * @param writerGeneration the tablet generation that is checked against the fence; later than the id's own when an
     *     old blob is being restored
     */
    CompletableFuture<Void> put(BlobId part, Bytes data, int writerGeneration);

    /** Reads a range of a part, touching only the blocks that hold it. */
    CompletableFuture<PartAnswer> get(BlobId part, int offset, int length);

    /** Lists the parts from {@code from} up to but not including {@code to}, damaged ones included. */
    CompletableFuture<Inventory> list(BlobId from, BlobId to, int limit);

    /**
     * Raises a fence. Once it completes, every put of an older writer has either become visible or been refused. Fails
     * as fenced if a higher fence stands; the same fence again costs no write.
     */
    CompletableFuture<Void> fence(Marks.Fence fence);

    /** Moves a barrier forward. An older barrier is ignored. */
    CompletableFuture<Void> raise(Marks.Barrier barrier);

    /** Drops parts. An id with part 0 drops every part of that blob; an absent part is ignored. */
    CompletableFuture<Void> delete(List<BlobId> parts);

    CompletableFuture<Marks> marks();
}

package io.octavo.cluster.simulation;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Passes on every call that a subclass does not take for itself. */
public abstract class ForwardingVDisk implements VDisk {
    private final VDisk next;

    protected ForwardingVDisk(VDisk next) {
        this.next = next;
    }

    @Override
    public CompletableFuture<Void> put(BlobId part, Bytes data, int writerGeneration) {
        return next.put(part, data, writerGeneration);
    }

    @Override
    public CompletableFuture<PartAnswer> get(BlobId part, int offset, int length) {
        return next.get(part, offset, length);
    }

    @Override
    public CompletableFuture<Inventory> list(BlobId from, BlobId to, int limit) {
        return next.list(from, to, limit);
    }

    @Override
    public CompletableFuture<Void> fence(Marks.Fence fence) {
        return next.fence(fence);
    }

    @Override
    public CompletableFuture<Void> raise(Marks.Barrier barrier) {
        return next.raise(barrier);
    }

    @Override
    public CompletableFuture<Void> delete(List<BlobId> parts) {
        return next.delete(parts);
    }

    @Override
    public CompletableFuture<Marks> marks() {
        return next.marks();
    }
}

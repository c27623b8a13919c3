package io.octavo.cluster.disks;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A VDisk whose requests wait until its slot is in line with the map. To a group, it is slow for that long. */
final class PendingVDisk implements VDisk {
    private final CompletableFuture<Void> ready;
    private final VDisk disk;

    PendingVDisk(CompletableFuture<Void> ready, VDisk disk) {
        this.ready = ready;
        this.disk = disk;
    }

    @Override
    public CompletableFuture<Void> put(BlobId part, Bytes data, int writerGeneration) {
        return ready.thenCompose(_ -> disk.put(part, data, writerGeneration));
    }

    @Override
    public CompletableFuture<PartAnswer> get(BlobId part, int offset, int length) {
        return ready.thenCompose(_ -> disk.get(part, offset, length));
    }

    @Override
    public CompletableFuture<Inventory> list(BlobId from, BlobId to, int limit) {
        return ready.thenCompose(_ -> disk.list(from, to, limit));
    }

    @Override
    public CompletableFuture<Void> fence(Marks.Fence fence) {
        return ready.thenCompose(_ -> disk.fence(fence));
    }

    @Override
    public CompletableFuture<Void> raise(Marks.Barrier barrier) {
        return ready.thenCompose(_ -> disk.raise(barrier));
    }

    @Override
    public CompletableFuture<Void> delete(List<BlobId> parts) {
        return ready.thenCompose(_ -> disk.delete(parts));
    }

    @Override
    public CompletableFuture<Marks> marks() {
        return ready.thenCompose(_ -> disk.marks());
    }
}

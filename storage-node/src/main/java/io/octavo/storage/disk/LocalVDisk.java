package io.octavo.storage.disk;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.engine.Address;
import io.octavo.storage.engine.Engine;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A VDisk on a disk of this process. Its address is checked anew by every request. */
final class LocalVDisk implements VDisk {
    private final Address address;
    private final Engine engine;
    private final DiskWriter writer;
    private final DiskReaders readers;

    LocalVDisk(Address address, Engine engine, DiskWriter writer, DiskReaders readers) {
        this.address = address;
        this.engine = engine;
        this.writer = writer;
        this.readers = readers;
    }

    @Override
    public CompletableFuture<Void> put(BlobId part, Bytes data, int writerGeneration) {
        return writer.submit(new Change.Put(address, part, data, writerGeneration, new CompletableFuture<>()));
    }

    @Override
    public CompletableFuture<PartAnswer> get(BlobId part, int offset, int length) {
        return readers.atOnce(length, () -> engine.lookups().getAtOnce(address, part, offset, length))
                .map(CompletableFuture::completedFuture)
                .orElseGet(() -> readers.submit(() -> engine.lookups().get(address, part, offset, length)));
    }

    @Override
    public CompletableFuture<Inventory> list(BlobId from, BlobId to, int limit) {
        return readers.submit(() -> engine.lookups().list(address, from, to, limit));
    }

    @Override
    public CompletableFuture<Void> fence(Marks.Fence fence) {
        return writer.inOrder(() -> engine.committer().fence(address, fence));
    }

    @Override
    public CompletableFuture<Void> raise(Marks.Barrier barrier) {
        return writer.inOrder(() -> engine.committer().raise(address, barrier));
    }

    @Override
    public CompletableFuture<Void> delete(List<BlobId> parts) {
        boolean sparesJournals = parts.stream().noneMatch(id -> id.channel().equals(Channel.JOURNAL));
        return writer.submit(new Change.Delete(address, List.copyOf(parts), sparesJournals, new CompletableFuture<>()));
    }

    @Override
    public CompletableFuture<Marks> marks() {
        return readers.submit(() -> engine.lookups().marks(address));
    }

    @Override
    public String toString() {
        return address.id().toString();
    }
}

package io.octavo.cluster.peers;

import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A VDisk on another node. Large parts travel apart from all else, so a later change may overtake the put of one.
 *
 * @param opening makes it another VDisk, for whoever compares views, once its disk has been opened again
 */
record RemoteVDisk(Peer peer, long opening, SlotId slot, VDiskId id) implements VDisk {
    private static final int LARGE_BYTES = 64 << 10;
    private static final Duration DEADLINE = Duration.ofSeconds(20);

    @Override
    public CompletableFuture<Void> put(BlobId part, Bytes data, int writerGeneration) {
        return change(
                data.length() > LARGE_BYTES ? SlotCalls.PUT_LARGE : SlotCalls.PUT,
                new SlotCalls.Put(part, data, writerGeneration));
    }

    @Override
    public CompletableFuture<PartAnswer> get(BlobId part, int offset, int length) {
        return ask(length > LARGE_BYTES ? SlotCalls.GET_LARGE : SlotCalls.GET, new SlotCalls.Get(part, offset, length));
    }

    @Override
    public CompletableFuture<Inventory> list(BlobId from, BlobId to, int limit) {
        return ask(SlotCalls.LIST, new SlotCalls.Range(from, to, limit));
    }

    @Override
    public CompletableFuture<Void> fence(Marks.Fence fence) {
        return change(SlotCalls.FENCE, fence);
    }

    @Override
    public CompletableFuture<Void> raise(Marks.Barrier barrier) {
        return change(SlotCalls.RAISE, barrier);
    }

    @Override
    public CompletableFuture<Void> delete(List<BlobId> parts) {
        return change(SlotCalls.DELETE, parts);
    }

    @Override
    public CompletableFuture<Marks> marks() {
        return ask(SlotCalls.MARKS, Nothing.NOTHING);
    }

    <T> CompletableFuture<Void> change(Call<SlotCalls.To<T>, Nothing> call, T question) {
        return ask(call, question).thenAccept(_ -> {});
    }

    private <T, R> CompletableFuture<R> ask(Call<SlotCalls.To<T>, R> call, T question) {
        return peer.call(call, new SlotCalls.To<>(new SlotCalls.Place(peer.epoch(), slot, id), question), DEADLINE);
    }
}

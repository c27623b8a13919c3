package io.octavo.cluster.group;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A member that has moved to a new slot, as one VDisk. Changes go to the new slot, and what that lacks is looked for in
 * the old. So a move costs no redundancy, and a part is called absent only if both slots say so. While the old slot is
 * down, a part that the new one lacks is out of reach, which is not the same as lost.
 *
 * @param donor null while it is down
 */
record Handover(VDisk heir, @Nullable VDisk donor) implements VDisk {

    private static final Inventory UNLISTED = new Inventory(List.of(), false, false);

    @Override
    public CompletableFuture<PartAnswer> get(BlobId part, int offset, int length) {
        return heir.get(part, offset, length)
                .thenCompose(own -> own instanceof PartAnswer.Present
                        ? completedFuture(own)
                        : fromDonor(disk -> disk.get(part, offset, length))
                                .thenApply(old -> old instanceof PartAnswer.NeverHad ? own : old));
    }

    @Override
    public CompletableFuture<Inventory> list(BlobId from, BlobId to, int limit) {
        return heir.list(from, to, limit)
                .thenCombine(fromDonor(disk -> disk.list(from, to, limit)).exceptionally(_ -> UNLISTED), (own, old) -> {
                    List<BlobId> parts = Stream.concat(own.parts().stream(), old.parts().stream())
                            .distinct()
                            .sorted()
                            .toList();
                    return new Inventory(
                            parts.subList(0, Math.min(limit, parts.size())),
                            own.more() || old.more() || parts.size() > limit,
                            own.certain() && old.certain());
                });
    }

    @Override
    public CompletableFuture<Void> put(BlobId part, Bytes data, int writerGeneration) {
        return heir.put(part, data, writerGeneration);
    }

    @Override
    public CompletableFuture<Void> fence(Marks.Fence fence) {
        return heir.fence(fence);
    }

    @Override
    public CompletableFuture<Void> raise(Marks.Barrier barrier) {
        return heir.raise(barrier);
    }

    @Override
    public CompletableFuture<Void> delete(List<BlobId> parts) {
        return heir.delete(parts);
    }

    @Override
    public CompletableFuture<Marks> marks() {
        return heir.marks();
    }

    private <T> CompletableFuture<T> fromDonor(Function<VDisk, CompletableFuture<T>> request) {
        return donor == null
                ? failedFuture(new StorageException(Fault.UNAVAILABLE, "the disk that a member is moving from is down"))
                : request.apply(donor);
    }
}

package io.octavo.cluster.group;

import io.octavo.cluster.erasure.Codec;
import io.octavo.cluster.quorum.Cells;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * What healing may do to one group, all under one view. Unlike a client's request, each of these needs an answer from
 * every disk that is up. A writer's generation is that of the tablet which owns the blob, and is running now.
 */
public final class GroupCare {
    private static final int PAGE_PARTS = 1024;

    /** The blobs that have a part on any disk that is up, in order, up to but not including {@code end}. */
    public record Page(List<Census> blobs, BlobId end) {}

    private final Group group;
    private final Codec codec;

    GroupCare(Group group, Codec codec) {
        this.group = group;
        this.codec = codec;
    }

    public GroupView view() {
        return group.view();
    }

    public Backlog backlog() {
        return group.backlog();
    }

    /** Lists the start of a range, without reading any part. */
    public CompletableFuture<Page> list(BlobId from, BlobId to) {
        List<Shelf> shelves = Shelf.allOf(group);
        return onAll(shelves, shelf -> shelf.disk().list(from, to, PAGE_PARTS)).thenApply(inventories -> {
            BlobId end = inventories.stream()
                    .filter(Inventory::more)
                    .map(inventory -> inventory.parts().getLast().whole())
                    .min(Comparator.naturalOrder())
                    .orElse(to);
            NavigableMap<BlobId, Census> found = new TreeMap<>();
            for (int index = 0; index < shelves.size(); index++) {
                for (BlobId part : inventories.get(index).parts()) {
                    found.merge(part.whole(), shelves.get(index).holding(part.whole(), part.part() - 1), Census::plus);
                }
            }
            return new Page(List.copyOf(found.headMap(end).values()), end);
        });
    }

    /** Reads every part of a blob wherever it may lie, and counts those that are sound. */
    public CompletableFuture<Census> examine(BlobId blob) {
        List<CompletableFuture<Census>> findings = new ArrayList<>();
        for (Shelf shelf : Shelf.allOf(group)) {
            Cells.allowedAt(group.species(), shelf.positionFor(blob))
                    .forEach((_, part) -> findings.add(shelf.read(blob, part)
                            .thenApply(data -> data.isPresent() ? shelf.holding(blob, part) : Census.ofNothing(blob))));
        }
        return Futures.all(findings).thenApply(all -> all.stream().reduce(Census.ofNothing(blob), Census::plus));
    }

    /** Fails as lost if the blob cannot be decoded. */
    public CompletableFuture<Void> repair(Census census, int writerGeneration) {
        return new BlobRepair(group, codec, census, writerGeneration).run();
    }

    /** Writes a blob of this group to another, at full quorum. Fails as lost if it cannot be decoded. */
    public CompletableFuture<Void> copyTo(GroupCare target, BlobId blob, int writerGeneration) {
        return BlobRead.salvaging(group, codec, blob)
                .thenApplyAsync(slices -> codec.split(target.group.species(), Bytes.concat(slices)), group.scheduler())
                .thenCompose(
                        parts -> new BlobWrite(target.group, blob, parts, writerGeneration, Cells.NONE).acknowledged());
    }

    public CompletableFuture<?> drop(List<BlobId> blobs) {
        return blobs.isEmpty()
                ? Futures.done()
                : onAll(Shelf.allOf(group), shelf -> shelf.disk().delete(blobs));
    }

    public CompletableFuture<?> raise(Marks.Barrier barrier) {
        return onAll(Shelf.allOf(group), shelf -> shelf.disk().raise(barrier));
    }

    private <T> CompletableFuture<List<T>> onAll(List<Shelf> shelves, Function<Shelf, CompletableFuture<T>> request) {
        return group.inTime(Futures.all(shelves.stream().map(request).toList()));
    }
}

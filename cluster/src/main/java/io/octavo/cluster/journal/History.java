package io.octavo.cluster.journal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Position;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;

/** The entries that a new generation inherits: the chain of seals, and the steps that each one keeps. */
public final class History {
    private static final int READ_AHEAD_ENTRIES = 16;

    private final Traces traces;
    private final Position end;
    private final Bookmarks bookmarks;
    private List<Position> replayed = List.of();

    private History(Traces traces, Position end, Bookmarks bookmarks) {
        this.traces = traces;
        this.end = end;
        this.bookmarks = bookmarks;
    }

    /** Fences the older generations, decides the tail, and restores what it keeps to full quorum. */
    public static CompletableFuture<History> recover(BlobStore blobs, List<GroupId> groups, Marks.Fence fence) {
        return Traces.discover(blobs, groups, fence)
                .thenCompose(traces -> Tail.find(traces, fence.generation())
                        .thenCompose(end -> end.equals(Position.FIRST)
                                ? completedFuture(new History(traces, end, Bookmarks.NONE))
                                : traces.read(end).thenApply(last -> new History(traces, end, last.bookmarks()))));
    }

    public boolean isEmpty() {
        return end.equals(Position.FIRST);
    }

    /** An empty history that begins with a checkpoint instead of an empty table. */
    public History startingWith(BlobRef checkpoint) {
        return new History(traces, end, new Bookmarks(checkpoint, 0, 0));
    }

    /** The last kept entry. */
    public Position end() {
        return end;
    }

    public Bookmarks bookmarks() {
        return bookmarks;
    }

    /** Passes every entry from a position to the end to {@code apply}, one at a time and in order, on the executor. */
    public CompletableFuture<Void> replay(Position from, Executor executor, BiConsumer<Position, Entry> apply) {
        return positions(from, end).thenCompose(positions -> {
            replayed = positions;
            Iterator<Position> unread = positions.iterator();
            Queue<CompletableFuture<Entry>> ahead = new ArrayDeque<>();
            return Futures.inTurn(positions, position -> {
                while (ahead.size() < READ_AHEAD_ENTRIES && unread.hasNext()) {
                    ahead.add(traces.read(unread.next()));
                }
                return ahead.remove().thenAcceptAsync(entry -> apply.accept(position, entry), executor);
            });
        });
    }

    /** The blobs of the entries that have been replayed. */
    List<BlobRef> replayedBlobs() {
        return replayed.stream().map(traces::blobAt).toList();
    }

    private CompletableFuture<List<Position>> positions(Position from, Position last) {
        if (last.equals(Position.FIRST) || last.isBefore(from)) {
            return completedFuture(new ArrayList<>());
        }
        boolean startsHere = from.generation() == last.generation();
        Position first = startsHere ? from : new Position(last.generation(), 0);
        CompletableFuture<List<Position>> earlier = startsHere
                ? completedFuture(new ArrayList<>())
                : traces.read(first).thenCompose(seal -> positions(from, seal.confirmed()));
        return earlier.thenApply(positions -> {
            for (Position position = first; !last.isBefore(position); position = position.next()) {
                positions.add(position);
            }
            return positions;
        });
    }
}

package io.octavo.cluster.split;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.MisroutedException;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.range.Split.Stage;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * A child that has no history asks its parent for the range from a point on. The parent gives the range up for good, and
 * keeps all that lies there until the child has {@link Settled}. Until then it may be asked again.
 */
public record Bequeath(TabletId tablet, TabletId child, Bytes start) implements Request<Bequest>, Addressed.ToTablet {
    @Override
    public CompletableFuture<Bequest> run(ContentTablet parent) {
        Tablet rows = parent.tablet();
        return rows.changeOrGiveUp(this::giveUpRange)
                .thenCompose(split -> CompletableFuture.allOf(
                        parent.flushAll(), split.stage() == Stage.TALLYING ? tally(parent, split) : Futures.done()))
                .thenCompose(_ -> rows.checkpoint())
                // Read after the checkpoint, this shows that the parent had not begun to prune.
                .thenApplyAsync(manifest -> new Bequest(manifest, rows.read(this::firstRows)), parent.scheduler());
    }

    /** The split with this child that is under way, or else the one that would begin now. */
    Split plan(Rows rows) {
        Optional<Split> known = Split.of(rows);
        if (known.isPresent() && known.get().pinsTags() && known.get().other().equals(child)) {
            return known.get();
        }
        KeyRange range = KeyRange.of(rows);
        if (!range.contains(start) || range.start().equals(start)) {
            throw nothingToGive();
        }
        if (known.isPresent()) {
            throw new MisroutedException("tablet " + tablet + " is not yet through with another split");
        }
        return new Split(Stage.TALLYING, child, new KeyRange(start, range.end()), List.of());
    }

    Split giveUpRange(Transaction change) {
        Split split = plan(change);
        if (Split.of(change).isEmpty()) {
            change.write(new KeyRange(KeyRange.of(change).start(), start).row());
            change.write(split.row());
        }
        return split;
    }

    /** Divides the usage by a count of the range that has been given up, unless that has been done. */
    CompletableFuture<?> divide(Tablet parent, MovedUsage usage) {
        return parent.changeOrGiveUp(change -> {
            Split.of(change)
                    .filter(split -> split.is(Stage.TALLYING, child))
                    .ifPresent(split -> change.write(
                            new Split(Stage.BEQUEATHED, child, split.moved(), usage.divide(change)).row()));
            return usage;
        });
    }

    /** What makes the parent's rows the child's. Throws unless they are of a time when the parent kept all for it. */
    List<Mutation> firstRows(Rows rows) {
        Split split =
                Split.of(rows).filter(now -> now.is(Stage.BEQUEATHED, child)).orElseThrow(this::nothingToGive);
        Split inherited = new Split(Stage.INHERITED, tablet, split.moved(), List.of());
        return Stream.concat(split.first().stream(), Stream.of(split.moved().row(), inherited.row()))
                .toList();
    }

    /** Nothing changes in a range that has been given up, so it can be counted in many reads. */
    private CompletableFuture<?> tally(ContentTablet parent, Split split) {
        MovedUsage usage = new MovedUsage(split.moved());
        return Futures.repeat(() ->
                        CompletableFuture.supplyAsync(() -> parent.tablet().read(usage::step), parent.scheduler()))
                .thenCompose(_ -> divide(parent.tablet(), usage));
    }

    private StorageException nothingToGive() {
        return new StorageException(
                Fault.UNAVAILABLE, "tablet %s does not keep the range of tablet %s".formatted(tablet, child));
    }
}

package io.octavo.cluster.split;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.keyed.KeyedRows;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.MisroutedException;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.range.Split.Stage;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.tablet.Bequest;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.usage.Usage;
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
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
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

    private Split giveUpRange(Transaction change) {
        Optional<Split> known = Split.of(change);
        if (known.isPresent() && known.get().pinsTags() && known.get().other().equals(child)) {
            return known.get();
        }
        KeyRange range = KeyRange.of(change);
        if (!range.contains(start) || range.start().equals(start)) {
            throw nothingToGive();
        }
        if (known.isPresent()) {
            throw new MisroutedException("tablet " + tablet + " is not yet through with another split");
        }
        Split split = new Split(Stage.TALLYING, child, new KeyRange(start, range.end()), List.of());
        change.write(new KeyRange(range.start(), start).row());
        change.write(split.row());
        return split;
    }

    /** Nothing changes in a range that has been given up, so it can be counted in many reads. */
    private CompletableFuture<?> tally(ContentTablet parent, Split split) {
        KeyRange bucket = KeyRange.of(Points.bucketOf(start));
        boolean straddles = !bucket.start().equals(start);
        Scan scan = new Scan(KeyedRows.TABLES.stream()
                .filter(_ -> straddles)
                .map(table -> Scan.rowsOf(table, split.moved().within(bucket))));
        LongAdder versions = new LongAdder();
        LongAdder bytes = new LongAdder();
        BiConsumer<Bytes, Bytes> count = (key, value) -> {
            KeyedRows.Holding holding = KeyedRows.holdingOf(key, value);
            versions.add(holding.versions());
            bytes.add(holding.bytes());
        };
        return Futures.repeat(() -> CompletableFuture.supplyAsync(
                        () -> parent.tablet().read(rows -> scan.step(rows, count)), parent.scheduler()))
                .thenCompose(_ -> parent.tablet().changeOrGiveUp(change -> {
                    if (Split.of(change)
                            .filter(now -> now.is(Stage.TALLYING, child))
                            .isPresent()) {
                        List<Mutation> usage = straddles ? divideUsage(change, versions.sum(), bytes.sum()) : List.of();
                        change.write(new Split(Stage.BEQUEATHED, child, split.moved(), usage).row());
                    }
                    return split;
                }));
    }

    /** Returns the child's row. */
    private List<Mutation> divideUsage(Transaction change, long versionsMoved, long bytesMoved) {
        BucketId bucket = Points.bucketOf(start);
        Usage both = Usage.of(change, bucket);
        both.part(both.versions() - versionsMoved, both.bytes() - bytesMoved).put(change, bucket);
        return List.of(both.part(versionsMoved, bytesMoved).row(bucket));
    }

    private List<Mutation> firstRows(Rows rows) {
        Split split =
                Split.of(rows).filter(now -> now.is(Stage.BEQUEATHED, child)).orElseThrow(this::nothingToGive);
        Split inherited = new Split(Stage.INHERITED, tablet, split.moved(), List.of());
        return Stream.concat(split.first().stream(), Stream.of(split.moved().row(), inherited.row()))
                .toList();
    }

    private StorageException nothingToGive() {
        return new StorageException(
                Fault.UNAVAILABLE, "tablet %s does not keep the range of tablet %s".formatted(tablet, child));
    }
}

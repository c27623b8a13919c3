package io.octavo.cluster.split;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.decree.Unfinished;
import io.octavo.cluster.keyed.KeyedRows;
import io.octavo.cluster.ledger.Loans;
import io.octavo.cluster.ledger.Losses;
import io.octavo.cluster.ledger.Reservations;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;

/** Removes the rows that a split has made another tablet's, and discards their contents as a deletion would. */
final class Pruning {
    /** What only the owner of a blob keeps. A child has its parent's. */
    private static final List<Character> OWNERS_TABLES =
            List.of(Reservations.TABLE, Loans.TABLE, Losses.TABLE, Tags.DEAD, Sectors.SPENT);

    private final ContentTablet contents;
    private final Scan scan;

    Pruning(ContentTablet contents, KeyRange kept) {
        this.contents = contents;
        KeyRange below = new KeyRange(Bytes.EMPTY, kept.start());
        KeyRange above = new KeyRange(kept.end(), KeyRange.ALL.end());
        KeyRange earlierBuckets = new KeyRange(
                Bytes.EMPTY, kept.start().isEmpty() ? Bytes.EMPTY : Points.first(Points.bucketOf(kept.start())));
        scan = new Scan(Stream.of(
                        Stream.concat(KeyedRows.TABLES.stream(), Stream.of(Unfinished.TABLE))
                                .flatMap(table -> Stream.of(Scan.rowsOf(table, below), Scan.rowsOf(table, above))),
                        Stream.of(Scan.rowsOf(Usage.TABLE, earlierBuckets), Scan.rowsOf(Usage.TABLE, above)),
                        OWNERS_TABLES.stream()
                                .map(table ->
                                        Scan.rowsBefore(table, contents.tablet().id())))
                .flatMap(Function.identity()));
    }

    /** Returns whether more may follow. */
    CompletableFuture<Boolean> step() {
        return contents.change(change -> scan.step(change.rows(), (key, value) -> {
            change.rows().remove(key);
            change.discard(KeyedRows.holdingOf(key, value).content());
            if (key.get(0) == Loans.TABLE) {
                Tags.remove(
                        change.rows(),
                        Loans.Loan.decode(RowFormat.readValue(value)).blob());
            }
        }));
    }
}

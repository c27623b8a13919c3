package io.octavo.cluster.loan;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.ledger.Debts;
import io.octavo.cluster.ledger.Debts.Debt;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives the blobs that a tablet has stopped using back to their owners, and only then forgets the debts. */
public final class Repayment {
    private static final int DEBTS_A_STEP = 512;

    private final ContentTablet contents;
    private final Tablet tablet;
    private final TabletLink tablets;
    private @Nullable Debt last;

    public Repayment(ContentTablet contents, TabletLink tablets) {
        this.contents = contents;
        this.tablets = tablets;
        tablet = contents.tablet();
    }

    public CompletableFuture<Boolean> step() {
        List<Debt> debts = tablet.read(rows -> mustRest(rows) ? List.of() : Debts.list(rows, last, DEBTS_A_STEP));
        last = debts.size() < DEBTS_A_STEP ? null : debts.getLast();
        Map<TabletId, List<Debt>> byOwner = debts.stream()
                .collect(Collectors.groupingBy(debt -> debt.blob().tablet(), TreeMap::new, Collectors.toList()));
        return Futures.all(byOwner.entrySet().stream()
                        .map(owed -> repay(owed.getKey(), owed.getValue()))
                        .toList())
                .thenApply(_ -> last != null);
    }

    /** A child that is still taking its loans could take one after it has returned the blob. */
    private static boolean mustRest(Rows rows) {
        return Split.of(rows)
                .filter(split -> split.stage() == Split.Stage.INHERITED)
                .isPresent();
    }

    /** A blob that is in use again is no debt, and will be a new one when it next is not. */
    private CompletableFuture<Boolean> repay(TabletId owner, List<Debt> debts) {
        return contents.stateUnheld(debts.stream().map(Debt::blob).distinct().toList())
                .thenCompose(statement -> tablets.send(new LoanRequests.Return(owner, tablet.id(), statement)))
                .thenApply(Set::copyOf)
                .thenCompose(stillLent -> tablet.change(change -> {
                    debts.stream()
                            .filter(debt -> !stillLent.contains(debt.blob()))
                            .forEach(debt -> change.remove(debt.key()));
                    return true;
                }));
    }
}

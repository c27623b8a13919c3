package io.octavo.cluster.loan;

import io.octavo.cluster.ledger.Loans;
import io.octavo.cluster.ledger.Loans.Loan;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.TabletId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the borrowers after all of a tablet's loans. One that crashed after it had borrowed has no debt to remind it. */
public final class LoanAudit {
    private static final Logger LOG = LoggerFactory.getLogger(LoanAudit.class);
    private static final int LOANS_A_STEP = 1024;

    private final Tablet tablet;
    private final TabletLink tablets;
    private @Nullable Loan last;

    public LoanAudit(Tablet tablet, TabletLink tablets) {
        this.tablet = tablet;
        this.tablets = tablets;
    }

    public CompletableFuture<Boolean> step() {
        List<Loan> loans = tablet.read(rows -> Loans.list(rows, tablet.id(), last, LOANS_A_STEP));
        last = loans.size() < LOANS_A_STEP ? null : loans.getLast();
        Map<TabletId, List<BlobId>> byBorrower = loans.stream()
                .collect(Collectors.groupingBy(
                        Loan::borrower, TreeMap::new, Collectors.mapping(Loan::blob, Collectors.toList())));
        return Futures.inTurn(byBorrower.entrySet(), lent -> audit(lent.getKey(), lent.getValue()))
                .thenApply(_ -> last != null);
    }

    private CompletableFuture<?> audit(TabletId borrower, List<BlobId> blobs) {
        return tablets.send(new LoanRequests.Ask(borrower, blobs))
                .thenCompose(statement -> tablet.change(change -> Loans.settle(change, borrower, statement)))
                .exceptionally(failure -> {
                    LOG.debug("The loans of tablet {} wait for the next audit", borrower, failure);
                    return blobs;
                });
    }
}

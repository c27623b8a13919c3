package io.octavo.cluster.loan;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.ledger.Loans;
import io.octavo.cluster.ledger.Statement;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.request.Request;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.TabletId;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What tablets ask of each other about blobs. Each may be delayed, repeated or overtaken. */
public final class LoanRequests {
    private LoanRequests() {}

    /**
     * Has the owner of some blobs keep them alive for another tablet. It fails if one is dead.
     *
     * @param under an open reservation of the borrower
     */
    public record Lend(TabletId tablet, Reservation under, List<BlobRef> blobs)
            implements Request.Change<Request.Done>, Addressed.ToTablet {
        @Override
        public Done apply(ContentChange change) {
            blobs.forEach(blob -> Loans.lend(change.rows(), blob, under.tablet(), under.position()));
            return Done.DONE;
        }
    }

    /** Gives blobs back to their owner. Answers with those that stay lent, because they may be about to be used again. */
    public record Return(TabletId tablet, TabletId borrower, Statement statement)
            implements Request.Change<List<BlobId>>, Addressed.ToTablet {
        @Override
        public List<BlobId> apply(ContentChange change) {
            return Loans.settle(change.rows(), borrower, statement);
        }
    }

    /** Asks a borrower which of some blobs it does not need. */
    public record Ask(TabletId tablet, List<BlobId> blobs) implements Request<Statement>, Addressed.ToTablet {
        @Override
        public CompletableFuture<Statement> run(ContentTablet borrower) {
            return borrower.stateUnheld(blobs);
        }
    }
}

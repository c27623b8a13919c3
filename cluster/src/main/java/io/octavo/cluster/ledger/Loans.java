package io.octavo.cluster.ledger;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The blobs that a tablet keeps alive for others. A loan is one tag, and notes the last reservation of the borrower under
 * which it was asked for.
 */
public final class Loans {
    public static final char TABLE = 'k';

    private Loans() {}

    /** One blob that is lent to one tablet. */
    public record Loan(BlobId blob, TabletId borrower, Position asked) {
        public static Loan decode(Decoder in) {
            return new Loan(BlobId.decode(in), new TabletId(in.varint()), Position.decode(in));
        }

        public Bytes key() {
            return Loans.key(blob, borrower);
        }

        void encode(Encoder out) {
            blob.encode(out);
            asked.encode(out.varint(borrower.value()));
        }
    }

    /** Throws for a blob that is dead. */
    public static void lend(Transaction change, BlobRef blob, TabletId borrower, Position asked) {
        Optional<Loan> known = find(change, blob.id(), borrower);
        if (known.isEmpty()) {
            Tags.addOwn(change, blob);
        }
        if (known.isEmpty() || known.get().asked.isBefore(asked)) {
            change.put(key(blob.id(), borrower), RowFormat.value(new Loan(blob.id(), borrower, asked)::encode));
        }
    }

    /** Ends the loans that a statement shows to be needless. Returns those of its blobs that stay lent. */
    public static List<BlobId> settle(Transaction change, TabletId borrower, Statement statement) {
        List<BlobId> stillLent = new ArrayList<>();
        for (BlobId blob : statement.unheld()) {
            find(change, blob, borrower).ifPresent(loan -> {
                if (loan.asked.isBefore(statement.barrier())) {
                    change.remove(loan.key());
                    Tags.remove(change, blob);
                } else {
                    stillLent.add(blob);
                }
            });
        }
        return stillLent;
    }

    /** The owner's first loans, or those after one. */
    public static List<Loan> list(Rows rows, TabletId owner, @Nullable Loan after, int limit) {
        Bytes first = RowFormat.key(TABLE, owner).finish();
        return RowFormat.take(
                rows.scan(after == null ? first : after.key().successor(), first.prefixEnd()), limit, Loan::decode);
    }

    private static Optional<Loan> find(Rows rows, BlobId blob, TabletId borrower) {
        return RowFormat.find(rows, key(blob, borrower), Loan::decode);
    }

    private static Bytes key(BlobId blob, TabletId borrower) {
        return RowFormat.key(TABLE).raw(blob.identity()).u64(borrower.value()).finish();
    }
}

package io.octavo.cluster.tablet;

import io.octavo.storage.blob.StorageException;
import io.octavo.storage.table.TableException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** A change on its way through a tablet, and then its result, held back until what it saw has been acknowledged. */
final class Outcome<R> {
    private final Function<Transaction, R> change;
    private final boolean givesUp;
    private final CompletableFuture<R> caller = new CompletableFuture<>();
    private Runnable delivery = () -> fail(new IllegalStateException("the change has not run"));

    Outcome(Function<Transaction, R> change, boolean givesUp) {
        this.change = change;
        this.givesUp = givesUp;
    }

    /** Lets a caller go that will not wait for room, or for the lease. The change keeps its place. */
    void giveUp(StorageException reason) {
        if (givesUp) {
            fail(reason);
        }
    }

    CompletableFuture<R> future() {
        return caller;
    }

    /** Returns whether the change is to take effect. A failure of the table is not the change's own, and is thrown. */
    boolean run(Transaction transaction) {
        try {
            R result = change.apply(transaction);
            if (transaction.encodedBytes() > Batch.CHANGE_BYTES_MAX) {
                throw new IllegalArgumentException("a change of " + transaction.encodedBytes() + " bytes is too large");
            }
            delivery = () -> caller.complete(result);
            return true;
        } catch (TableException failure) {
            throw failure;
        } catch (RuntimeException refusal) {
            delivery = () -> fail(refusal);
            return false;
        }
    }

    void deliver() {
        delivery.run();
    }

    void fail(Throwable failure) {
        caller.completeExceptionally(failure);
    }
}

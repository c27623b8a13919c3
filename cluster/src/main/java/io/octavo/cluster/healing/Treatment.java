package io.octavo.cluster.healing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.group.Census;
import io.octavo.cluster.group.GroupCare;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.vdisk.GroupId;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * What is done about one blob, and what its owner is told.
 *
 * @param onLoss runs when the blob cannot be decoded
 */
record Treatment(GroupProxy groups, GroupCare care, BlobOwner owner, Runnable onLoss) {
    /** Repairs a blob on the word of a listing. */
    CompletableFuture<Void> repair(Census census) {
        return settling(census.blob(), care.repair(census, owner.writerOf(census.blob())));
    }

    /** Reads every part of a blob, and repairs what is missing or damaged. Says whether there was anything. */
    CompletableFuture<Boolean> examine(BlobId blob) {
        return care.examine(blob).thenCompose(census -> {
            boolean due = census.bytesDue(care.view()) > 0;
            CompletableFuture<Void> repaired = due ? care.repair(census, owner.writerOf(blob)) : Futures.done();
            return settling(blob, repaired.thenCompose(_ -> owner.reportWhole(blob)))
                    .thenApply(_ -> due);
        });
    }

    /** Moves a blob to the successor of its group. */
    CompletableFuture<Void> move(BlobId blob, GroupId successor) {
        GroupCare target = groups.care(successor);
        CompletableFuture<Void> copied = care.copyTo(target, blob, owner.writerOf(blob))
                .exceptionallyCompose(failure -> care.view().mayLackParts(failure)
                        // These may be the remains of a move that was cut off while it deleted.
                        ? target.examine(blob).thenCompose(census -> target.repair(census, owner.writerOf(blob)))
                        : CompletableFuture.failedFuture(failure));
        return settling(
                blob, copied.thenCompose(_ -> care.drop(List.of(blob))).thenCompose(_ -> owner.reportWhole(blob)));
    }

    /**
     * A blob may die, or be trimmed from the journal, while it is being worked on. Only its owner can tell that from a loss.
     * One that needs a disk which is down counts as lost until that returns, so that it is reported and holds up no other.
     */
    private CompletableFuture<Void> settling(BlobId blob, CompletableFuture<Void> work) {
        return work.exceptionallyCompose(failure -> {
            if (Fault.UNDER_BARRIER.isOf(failure)) {
                return Futures.done();
            }
            if (!care.view().mayLackParts(failure)) {
                return CompletableFuture.failedFuture(failure);
            }
            CompletableFuture<Boolean> undecodable = Fault.LOST.isOf(failure)
                    ? completedFuture(true)
                    : care.examine(blob)
                            .thenApply(census -> census.margin(care.view().species()) < 0);
            return undecodable.thenCompose(isSo -> {
                if (!isSo) {
                    return CompletableFuture.failedFuture(failure);
                }
                onLoss.run();
                return owner.reportLoss(blob);
            });
        });
    }
}

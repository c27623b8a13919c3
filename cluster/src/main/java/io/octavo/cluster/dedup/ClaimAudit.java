package io.octavo.cluster.dedup;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.chunk.OpenClaim;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.dedup.ChunkRequests.Fate;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Asks the owners of sectors after a tablet's open claims. A sector that is alive after its claim was made will be released
 * after it too, so the claim can be forgotten. The uses of one that is dead are released here.
 */
final class ClaimAudit {
    private static final int CLAIMS_A_STEP = 64;

    private final Tablet tablet;
    private final ChunkIndex index;
    private final Scheduler scheduler;
    private @Nullable OpenClaim last;

    ClaimAudit(Tablet tablet, ChunkIndex index, Scheduler scheduler) {
        this.tablet = tablet;
        this.index = index;
        this.scheduler = scheduler;
    }

    CompletableFuture<Boolean> step() {
        List<OpenClaim> claims = tablet.read(rows -> OpenClaim.list(rows, last, CLAIMS_A_STEP));
        last = claims.size() < CLAIMS_A_STEP ? null : claims.getLast();
        if (claims.isEmpty()) {
            return completedFuture(false);
        }
        return index.judge(
                        claims.stream().flatMap(claim -> claim.uses().stream()).map(Use::sector))
                .thenComposeAsync(
                        fates -> close(
                                claims,
                                requireNonNull(fates.get(Fate.UNDECIDED)),
                                requireNonNull(fates.get(Fate.DEAD))),
                        scheduler)
                .thenApply(_ -> last != null);
    }

    private CompletableFuture<Boolean> close(List<OpenClaim> claims, Set<BlobId> undecided, Set<BlobId> dead) {
        List<OpenClaim> decided = claims.stream()
                .filter(claim -> claim.uses().stream().map(Use::sector).noneMatch(undecided::contains))
                .toList();
        return Futures.inTurn(
                        decided,
                        claim -> index.release(
                                claim.bucket(),
                                claim.uses().stream()
                                        .filter(use -> dead.contains(use.sector()))
                                        .toList()))
                .thenCompose(_ -> tablet.change(change -> {
                    decided.forEach(claim -> claim.remove(change));
                    return true;
                }));
    }
}

package io.octavo.cluster.decree;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.usage.AllowanceException;
import io.octavo.cluster.usage.Decree;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a quota exact over several tablets. Each may grow up to its allowance without asking. When that is too small, a
 * round takes all allowances back and shares out what is left, so a write is refused only if the whole bucket lacks room.
 */
public final class Escrow {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int PAUSE_MILLIS_MAX = 100;
    private static final int LANES = 64;

    private final TabletLink tablets;
    private final Decrees decrees;
    private final Scheduler scheduler;
    private final RandomGenerator random;
    private final AtomicLong ticks = new AtomicLong();
    private final List<Lane> lanes = Stream.generate(Lane::new).limit(LANES).toList();

    /** A round that was not overtaken, between two ticks, and what the bucket had left at some moment of it. */
    private record Round(BucketId bucket, long began, long ended, long slackBytes) {}

    /** The writers of one gateway take turns and share their rounds, which would otherwise overtake each other. */
    private static final class Lane {
        final Lock turn = new ReentrantLock(true);

        @Nullable
        Round last;
    }

    public Escrow(TabletLink tablets, Scheduler scheduler, RandomGenerator random) {
        this.tablets = tablets;
        this.scheduler = scheduler;
        this.random = random;
        decrees = new Decrees(tablets);
    }

    /** Sends a write to a key, and again whenever it has lacked an allowance that the quota has room for. */
    public <R> R write(ObjectName name, Request<R> request) {
        long deadlineNanos = scheduler.nanoTime() + PATIENCE.toNanos();
        long began = ticks.get();
        while (true) {
            long sent = ticks.get();
            try {
                return tablets.call(request);
            } catch (AllowanceException lacking) {
                provide(name, lacking.neededBytes(), began, sent, deadlineNanos);
            }
        }
    }

    private void provide(ObjectName name, long neededBytes, long began, long sent, long deadlineNanos) {
        Lane lane = lanes.get(Math.floorMod(name.bucket().value(), LANES));
        awaitTurn(lane, deadlineNanos);
        try {
            Round last = lane.last;
            if (last == null || !last.bucket.equals(name.bucket()) || last.ended <= sent) {
                last = round(name, neededBytes);
                lane.last = last;
            }
            if (last == null) {
                scheduler.await(scheduler.sleep(Duration.ofMillis(random.nextInt(PAUSE_MILLIS_MAX))));
            } else if (last.began > began && neededBytes > last.slackBytes) {
                throw new RefusedException(Refusal.QUOTA_EXCEEDED);
            }
        } finally {
            lane.turn.unlock();
        }
    }

    /** Null if a later decree has overtaken it. */
    private @Nullable Round round(ObjectName asker, long neededBytes) {
        BucketId bucket = asker.bucket();
        long began = ticks.incrementAndGet();
        Decree decree = tablets.call(new AuthorityRequests.BeginRound(bucket)).decree();
        long quota = decree.rules().quota().orElse(Long.MAX_VALUE);
        List<Share> shares = decrees.spread(bucket, decree);
        if (slack(quota, shares) < neededBytes) {
            // Those sizes are of different moments. Now none can grow, so a second look counts no more than there was.
            shares = decrees.survey(bucket);
        }
        if (!shares.stream().allMatch(share -> share.decree().equals(decree))) {
            return null;
        }

        long slack = slack(quota, shares);
        long forAsker = neededBytes <= slack ? neededBytes : 0;
        long forEach = (slack - forAsker) / shares.size();
        scheduler.await(Futures.all(shares.stream()
                .map(share -> tablets.send(new ShareRequests.Grant(
                        share, share.bytes() + forEach + (share.range().contains(Points.of(asker)) ? forAsker : 0))))
                .toList()));
        return new Round(bucket, began, ticks.incrementAndGet(), slack);
    }

    private static long slack(long quota, List<Share> shares) {
        return Math.max(0, quota - shares.stream().mapToLong(Share::bytes).sum());
    }

    private void awaitTurn(Lane lane, long deadlineNanos) {
        long leftNanos = deadlineNanos - scheduler.nanoTime();
        try {
            if (leftNanos > 0 && lane.turn.tryLock(leftNanos, TimeUnit.NANOSECONDS)) {
                return;
            }
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
            throw new StorageException(Fault.UNAVAILABLE, "the request was interrupted", interruption);
        }
        throw new StorageException(Fault.OVERLOADED, "too many writes compete for the last of the bucket's quota");
    }
}

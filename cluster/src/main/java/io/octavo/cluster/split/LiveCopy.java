package io.octavo.cluster.split;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.tablet.Feed;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Mutation;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a child's copy of its parent's table up to date while the parent serves, and meanwhile does all that takes long:
 * storing the copy, and counting the usage in it. The parent then gives up the range, and the child lacks only the last
 * changes. Mutations set and remove whole rows, so it does no harm that the copy may have the first of the feed already.
 */
final class LiveCopy {
    private static final Logger LOG = LoggerFactory.getLogger(LiveCopy.class);
    private static final int CHECKPOINTS_MAX = 8;
    private static final Duration FOLLOWING_PAUSE = Duration.ofMillis(50);

    private final ContentTablet parent;
    private final Scheduler scheduler;
    private final Bequeath request;
    private final KeyRange moved;
    private final Feed feed;
    private final Cradle cradle;
    private final MovedUsage usage;

    LiveCopy(ContentTablet parent, Bequeath request, KeyRange moved, Feed feed, Cradle cradle) {
        this.parent = parent;
        this.request = request;
        this.moved = moved;
        this.feed = feed;
        this.cradle = cradle;
        scheduler = parent.scheduler();
        usage = new MovedUsage(moved);
    }

    /** @param lagBytes how much the child's last checkpoint may lack when the range is given up */
    CompletableFuture<?> run(long lagBytes) {
        return followDuring(cradle.store())
                .thenComposeAsync(_ -> storeAgain(CHECKPOINTS_MAX - 1, lagBytes), scheduler)
                // A backlog of small objects is better packed now than while clients wait.
                .thenCompose(_ -> followDuring(parent.flushAll()))
                .thenCompose(_ -> parent.tablet().changeOrGiveUp(request::giveUpRange))
                .thenComposeAsync(this::divideAndFlush, scheduler)
                .thenRunAsync(
                        () -> {
                            catchUp();
                            cradle.write(request.firstRows(cradle.rows()));
                        },
                        scheduler);
    }

    private CompletableFuture<Void> storeAgain(int timesMax, long lagBytes) {
        return timesMax == 0 || cradle.unstoredBytes() <= lagBytes
                ? Futures.done()
                : followDuring(cradle.store()).thenComposeAsync(_ -> storeAgain(timesMax - 1, lagBytes), scheduler);
    }

    /** Follows the parent until the work has ended and the usage is counted. */
    private CompletableFuture<Void> followDuring(CompletableFuture<?> work) {
        return Futures.repeat(() -> Futures.done().thenComposeAsync(_ -> followOnce(work), scheduler));
    }

    private CompletableFuture<Boolean> followOnce(CompletableFuture<?> work) {
        boolean working = !work.isDone();
        if (!working) {
            Futures.await(work);
        }
        catchUp();
        if (usage.step(cradle.rows())) {
            return completedFuture(true);
        }
        return working
                ? CompletableFuture.anyOf(work, scheduler.sleep(FOLLOWING_PAUSE))
                        .handle((_, _) -> true)
                : completedFuture(false);
    }

    /** Nothing changes in a range that has been given up, so the count is final once the copy has caught up. */
    private CompletableFuture<?> divideAndFlush(Split split) {
        if (!split.moved().equals(moved)) {
            throw new StorageException(Fault.UNAVAILABLE, "its parent has split meanwhile");
        }
        LOG.info("Tablet {} hands its upper range over to tablet {}", request.tablet(), request.child());
        CompletableFuture<?> flushed = parent.flushAll();
        catchUp();
        return CompletableFuture.allOf(flushed, request.divide(parent.tablet(), usage));
    }

    private void catchUp() {
        Map<Bytes, Mutation> latest = new TreeMap<>();
        feed.take().forEach(mutation -> latest.put(mutation.key(), mutation));
        if (!latest.isEmpty()) {
            latest.values().forEach(mutation -> usage.note(cradle.rows(), mutation));
            cradle.write(List.copyOf(latest.values()));
        }
    }
}

package io.octavo.cluster.tablet;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.journal.Bookmarks;
import io.octavo.cluster.journal.Entry;
import io.octavo.cluster.journal.JournalWriter;
import io.octavo.storage.async.BoundedExecutor;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts a tablet's changes in order. Each runs against the table and the changes before it that are not yet
 * acknowledged; those that arrive while the journal is busy share its next entry. No outcome, not even a refusal, is
 * given out before everything that the change could see has been acknowledged and applied.
 *
 * <p>The batches are confined to one serial executor, which hangs if the table does; ending does not wait for it.
 * Any failure of the journal or the table ends the generation, except
 * that an entry which the disks have no room for is sent again until they have: the next boot would need room too, and
 * reads go on meanwhile. While the lease has lapsed, outcomes are withheld.
 */
final class Sequencer {
    private static final int CHANGES_PENDING_MAX = 8192;
    private static final Duration STALL = Duration.ofSeconds(30);
    private static final Duration RESEND_PAUSE = Duration.ofMillis(500);

    private static final Duration LEASE_PAUSE = Duration.ofMillis(50);
    private static final Duration LEASE_WAIT_MAX = Duration.ofSeconds(2);

    private final Tenure tenure;
    private final LocalState state;
    private final JournalWriter journal;
    private final Scheduler scheduler;
    private final Executor serial;
    private final Queue<Outcome<?>> waiting = new ConcurrentLinkedQueue<>();
    private final Queue<Outcome<?>> unanswered = new ConcurrentLinkedQueue<>();
    private final AtomicInteger pending = new AtomicInteger();
    private final AtomicBoolean advanceScheduled = new AtomicBoolean();
    private final Deque<Batch> inFlight = new ArrayDeque<>();
    private final Queue<Outcome<?>> withheld = new ArrayDeque<>();
    private final CompletableFuture<StorageException> ended = new CompletableFuture<>();

    private final CompletableFuture<Void> idle = new CompletableFuture<>();
    private volatile @Nullable Long advancingSinceNanos;
    private Batch open;
    private long serials;
    private boolean resendScheduled;
    private boolean leaseLookScheduled;
    private long withheldSinceNanos;

    Sequencer(Tenure tenure, LocalState state, JournalWriter journal, Bookmarks bookmarks, Scheduler scheduler) {
        this.tenure = tenure;
        this.state = state;
        this.journal = journal;
        this.scheduler = scheduler;
        serial = new BoundedExecutor(scheduler, 1);
        open = new Batch(bookmarks);
    }

    <R> CompletableFuture<R> submit(Function<Transaction, R> change) {
        return submit(new Outcome<>(change, false));
    }

    <R> CompletableFuture<R> submit(Outcome<R> outcome) {
        if (ended.isDone()) {
            return failedFuture(ended.join());
        }
        if (isStalled()) {
            return failedFuture(new StorageException(
                    Fault.UNAVAILABLE, "the table of tablet " + tenure.tablet() + " does not answer"));
        }
        if (pending.incrementAndGet() > CHANGES_PENDING_MAX) {
            pending.decrementAndGet();
            return failedFuture(new StorageException(
                    Fault.OVERLOADED, "tablet " + tenure.tablet() + " has too many changes waiting"));
        }
        unanswered.add(outcome);
        waiting.add(outcome);
        advanceSoon();
        if (ended.isDone()) {
            failUnanswered();
        }
        return outcome.future();
    }

    /** Whether the disk under the table seems to hang. */
    boolean isStalled() {
        Long since = advancingSinceNanos;
        return since != null && scheduler.nanoTime() - since > STALL.toNanos();
    }

    /** Completes once the sequencer has ended, and has stopped using the table. */
    CompletableFuture<Void> idle() {
        return idle;
    }

    /** Completes with the error that later calls get. */
    CompletableFuture<StorageException> ended() {
        return ended;
    }

    void end(Throwable cause) {
        ended.complete(new StorageException(
                Fault.UNAVAILABLE, "tablet %s has stopped: %s".formatted(tenure.tablet(), cause.getMessage()), cause));
        failUnanswered();
        serial.execute(() -> idle.complete(null));
    }

    private void advanceSoon() {
        if (advanceScheduled.compareAndSet(false, true)) {
            serial.execute(this::advance);
        }
    }

    private void advance() {
        advanceScheduled.set(false);
        if (ended.isDone()) {
            return;
        }
        advancingSinceNanos = scheduler.nanoTime();
        try {
            applyAcknowledged();
            do {
                runWaiting();
            } while (send() && !waiting.isEmpty());
            release();
            if (journal.isHeldUp()) {
                waitForRoom();
            }
        } catch (RuntimeException | Error failure) {
            end(failure);
        } finally {
            advancingSinceNanos = null;
        }
    }

    private void waitForRoom() {
        StorageException full =
                new StorageException(Fault.FULL, "the disks have no room for the journal of tablet " + tenure.tablet());
        Stream.concat(inFlight.stream(), Stream.of(open))
                .flatMap(batch -> batch.outcomes.stream())
                .forEach(outcome -> outcome.giveUp(full));
        waiting.forEach(outcome -> outcome.giveUp(full));
        if (!resendScheduled) {
            resendScheduled = true;
            scheduler.schedule(RESEND_PAUSE, () -> serial.execute(this::resend));
        }
    }

    private void resend() {
        resendScheduled = false;
        if (!ended.isDone()) {
            journal.resend().forEach(synced -> Futures.onOutcome(synced, _ -> advanceSoon(), _ -> advanceSoon()));
        }
    }

    private void applyAcknowledged() {
        for (Optional<Entry> entry = journal.acknowledge(); entry.isPresent(); entry = journal.acknowledge()) {
            state.apply(journal.confirmed(), entry.get());
            deliver(inFlight.getFirst().outcomes);
            inFlight.removeFirst();
        }
    }

    private void runWaiting() {
        Rows rows = state.table();
        for (Batch batch : inFlight) {
            rows = new Overlay(batch.mutations, rows);
        }
        rows = new Overlay(open.mutations, rows);
        while (!open.isFull() && !waiting.isEmpty()) {
            Outcome<?> outcome = waiting.remove();
            open.outcomes.add(outcome);
            Transaction transaction =
                    new Transaction(tenure.tablet(), rows, open.bookmarks(), this::nextSerial, scheduler.instant());
            if (outcome.run(transaction)) {
                open.add(transaction);
            }
        }
    }

    /** Returns whether the open batch is empty now. */
    private boolean send() {
        if (open.changesNothing()) {
            if (inFlight.isEmpty()) {
                deliver(open.outcomes);
            } else {
                inFlight.getLast().outcomes.addAll(open.outcomes);
            }
        } else if (journal.hasRoom() && isWorthAnEntry()) {
            CompletableFuture<Void> synced =
                    journal.append(open.bookmarks(), List.copyOf(open.mutations.values()), Bytes.concat(open.fresh));
            inFlight.add(open);
            Futures.onOutcome(synced, _ -> advanceSoon(), _ -> advanceSoon());
        } else {
            return false;
        }
        open = new Batch(open.bookmarks());
        return true;
    }

    /**
     * An entry costs a sync on each of its disks, however few changes share it. One that is smaller than the entry in
     * flight waits for that, or every burst would begin with an entry of a single change.
     */
    private boolean isWorthAnEntry() {
        return inFlight.isEmpty()
                || open.isFull()
                || open.outcomes.size() >= inFlight.getLast().outcomes.size();
    }

    private void deliver(List<Outcome<?>> outcomes) {
        if (withheld.isEmpty()) {
            withheldSinceNanos = scheduler.nanoTime();
        }
        withheld.addAll(outcomes);
        release();
    }

    private void release() {
        if (withheld.isEmpty()) {
            return;
        }
        if (!tenure.lease().holds()) {
            waitForLease();
            return;
        }
        pending.addAndGet(-withheld.size());
        withheld.forEach(Outcome::deliver);
        withheld.clear();
        for (Outcome<?> oldest = unanswered.peek();
                oldest != null && oldest.future().isDone();
                oldest = unanswered.peek()) {
            unanswered.remove(oldest);
        }
    }

    private void waitForLease() {
        if (scheduler.nanoTime() - withheldSinceNanos >= LEASE_WAIT_MAX.toNanos()) {
            StorageException lapse = tenure.lapse();
            withheld.forEach(outcome -> outcome.giveUp(lapse));
        }
        if (!leaseLookScheduled) {
            leaseLookScheduled = true;
            scheduler.schedule(
                    LEASE_PAUSE,
                    () -> serial.execute(() -> {
                        leaseLookScheduled = false;
                        advanceSoon();
                    }));
        }
    }

    private Serial nextSerial() {
        return new Serial(tenure.tablet(), tenure.generation(), ++serials);
    }

    private void failUnanswered() {
        for (Outcome<?> outcome = unanswered.poll(); outcome != null; outcome = unanswered.poll()) {
            outcome.fail(ended.join());
        }
    }
}

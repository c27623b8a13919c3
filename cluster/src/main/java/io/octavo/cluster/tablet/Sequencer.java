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
import java.util.ArrayList;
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

/**
 * Puts a tablet's changes in order. Each runs against the table and the changes before it that are not yet
 * acknowledged; those that arrive while the journal is busy share its next entry. No outcome, not even a refusal, is
 * given out before everything that the change could see has been acknowledged and applied.
 *
 * <p>All state is confined to one serial executor. Any failure of the journal or the table ends the generation, except
 * that an entry which the disks have no room for is sent again until they have: the next boot would need room too, and
 * reads go on meanwhile.
 */
final class Sequencer {
    private static final int CHANGES_PENDING_MAX = 8192;
    private static final Duration RESEND_PAUSE = Duration.ofMillis(500);

    private final Tenure tenure;
    private final LocalState state;
    private final JournalWriter journal;
    private final Scheduler scheduler;
    private final Executor serial;
    private final Queue<Outcome<?>> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicInteger pending = new AtomicInteger();
    private final AtomicBoolean advanceScheduled = new AtomicBoolean();
    private final Deque<Batch> inFlight = new ArrayDeque<>();
    private final CompletableFuture<StorageException> ended = new CompletableFuture<>();

    private Batch open;
    private long serials;
    private boolean resendScheduled;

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
        if (pending.incrementAndGet() > CHANGES_PENDING_MAX) {
            pending.decrementAndGet();
            return failedFuture(new StorageException(
                    Fault.OVERLOADED, "tablet " + tenure.tablet() + " has too many changes waiting"));
        }
        waiting.add(outcome);
        advanceSoon();
        return outcome.future();
    }

    /** Completes, with the error that later calls get, once the sequencer has stopped using the table. */
    CompletableFuture<StorageException> ended() {
        return ended;
    }

    void end(Throwable cause) {
        serial.execute(() -> endNow(cause));
    }

    private void advanceSoon() {
        if (advanceScheduled.compareAndSet(false, true)) {
            serial.execute(this::advance);
        }
    }

    private void advance() {
        advanceScheduled.set(false);
        if (ended.isDone()) {
            failAll(ended.join());
            return;
        }
        try {
            applyAcknowledged();
            do {
                runWaiting();
            } while (send() && !waiting.isEmpty());
            if (journal.isHeldUp()) {
                waitForRoom();
            }
        } catch (RuntimeException | Error failure) {
            endNow(failure);
        }
    }

    private void waitForRoom() {
        StorageException full =
                new StorageException(Fault.FULL, "the disks have no room for the journal of tablet " + tenure.tablet());
        Stream.concat(inFlight.stream(), Stream.of(open))
                .flatMap(batch -> batch.outcomes.stream())
                .forEach(outcome -> outcome.noteFull(full));
        waiting.forEach(outcome -> outcome.noteFull(full));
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
            Transaction transaction = new Transaction(rows, open.bookmarks(), this::nextSerial, scheduler.instant());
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
        } else if (journal.hasRoom()) {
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

    private void deliver(List<Outcome<?>> outcomes) {
        tenure.checkLease();
        pending.addAndGet(-outcomes.size());
        outcomes.forEach(Outcome::deliver);
    }

    private Serial nextSerial() {
        return new Serial(tenure.tablet(), tenure.generation(), ++serials);
    }

    private void endNow(Throwable cause) {
        ended.complete(new StorageException(
                Fault.UNAVAILABLE, "tablet %s has stopped: %s".formatted(tenure.tablet(), cause.getMessage()), cause));
        failAll(ended.join());
    }

    private void failAll(StorageException failure) {
        List<Outcome<?>> outcomes = new ArrayList<>();
        inFlight.forEach(batch -> outcomes.addAll(batch.outcomes));
        inFlight.clear();
        outcomes.addAll(open.outcomes);
        open = new Batch(open.bookmarks());
        for (Outcome<?> outcome = waiting.poll(); outcome != null; outcome = waiting.poll()) {
            outcomes.add(outcome);
        }
        pending.addAndGet(-outcomes.size());
        outcomes.forEach(outcome -> outcome.fail(failure));
    }
}

package io.octavo.cluster.group;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One request to a group, as a state machine. Answers and clock ticks arrive on any thread and are applied one at a
 * time with no lock held, so a subclass is plain sequential code. After each batch of them it is asked to advance.
 *
 * <p>Lateness is counted in ticks, so that a pause of this whole process does not make a disk look slow.
 */
abstract class Operation<T> {
    static final Duration TICK = Duration.ofMillis(50);
    static final Duration DEADLINE = Duration.ofSeconds(20);

    /** No request is late before it has waited this long. */
    static final int PATIENCE_TICKS_MIN = 3;

    final Group group;
    final GroupDirectory.Reach reach;

    private final CompletableFuture<T> result = new CompletableFuture<>();
    private final Queue<Runnable> events = new ArrayDeque<>(8);
    private final long startNanos;
    private boolean draining;
    private boolean finished;
    private int ticks;
    private Scheduler.@Nullable Alarm alarm;
    private @Nullable Throwable lastFailure;

    Operation(Group group) {
        this.group = group;
        this.reach = group.directory().reach(group.view().id());
        this.startNanos = group.scheduler().nanoTime();
    }

    final CompletableFuture<T> run() {
        post(this::begin);
        return result;
    }

    /** Sends the first requests. */
    abstract void begin();

    /** Finishes, or sends more requests, or does nothing and so waits. */
    abstract void advance();

    /** What is being done, to complete the words "Cannot ...". */
    abstract String task();

    /** Lets go of the blob's bytes at the end. A request that a hung disk never answers keeps this object alive. */
    void release() {}

    /** Hands a disk's answer to one of two callbacks, even after the operation has finished. */
    final <A> void await(CompletableFuture<A> request, Consumer<A> onAnswer, Consumer<Fault> onFault) {
        Futures.onOutcome(
                request,
                answer -> post(() -> onAnswer.accept(answer)),
                failure -> post(() -> {
                    Fault fault = failure instanceof StorageException known ? known.fault() : Fault.UNAVAILABLE;
                    lastFailure = failure;
                    switch (fault) {
                        // These are about the request and not the disk, so going around the disk would be wrong.
                        case FENCED, STALE_GROUP, UNDER_BARRIER -> fail(fault, "a disk refuses it");
                        case FULL, OVERLOADED, UNAVAILABLE, LOST -> {}
                    }
                    onFault.accept(fault);
                }));
    }

    final void succeed(T value) {
        if (finish()) {
            result.complete(value);
        }
    }

    final void fail(Fault fault, String reason) {
        if (finish()) {
            String detail = lastFailure == null ? "" : " (" + lastFailure.getMessage() + ")";
            String message =
                    "Cannot %s in group %s: %s%s".formatted(task(), group.view().id(), reason, detail);
            result.completeExceptionally(new StorageException(fault, message, lastFailure));
        }
    }

    final int ticks() {
        return ticks;
    }

    final long elapsedNanos() {
        return group.scheduler().nanoTime() - startNanos;
    }

    /** Whether a disk that answers now has held nobody up, or is at least quick. */
    final boolean isTimely() {
        return !finished || elapsedNanos() < TICK.toNanos() * (PATIENCE_TICKS_MIN - 1);
    }

    private boolean finish() {
        boolean first = !finished;
        finished = true;
        release();
        if (alarm != null) {
            alarm.cancel();
            alarm = null;
        }
        return first;
    }

    private void tick() {
        alarm = null;
        ticks++;
        if (elapsedNanos() >= DEADLINE.toNanos()) {
            fail(Fault.UNAVAILABLE, "too few disks answered within " + DEADLINE.toSeconds() + " seconds");
        }
    }

    private void post(Runnable event) {
        synchronized (events) {
            events.add(event);
            if (draining) {
                return;
            }
            draining = true;
        }
        boolean advanced = false;
        while (true) {
            Runnable next;
            synchronized (events) {
                next = events.poll();
                if (next == null && advanced) {
                    draining = false;
                    return;
                }
            }
            advanced = next == null;
            apply(next == null ? this::step : next);
        }
    }

    private void step() {
        if (!finished) {
            advance();
        }
        if (!finished && alarm == null) {
            alarm = group.scheduler().schedule(TICK, () -> post(this::tick));
        }
    }

    private void apply(Runnable event) {
        try {
            event.run();
        } catch (RuntimeException | Error failure) {
            lastFailure = failure;
            fail(Fault.UNAVAILABLE, "an internal error");
        }
    }
}

package io.octavo.storage.sim;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * Virtual time on the caller's thread. Tasks that are ready run in an order drawn from the seed, and the clock moves
 * only when none is ready. Nothing runs outside the methods that drive it, and what a task throws comes out of them.
 */
public final class SimulatedScheduler implements Scheduler {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final Duration PATIENCE = Duration.ofHours(1);

    private record Timed(long dueNanos, long order, Runnable task) {}

    private final long seed;
    private final Random random;
    private final List<Runnable> ready = new ArrayList<>();
    private final NavigableSet<Timed> alarms =
            new TreeSet<>(Comparator.comparingLong(Timed::dueNanos).thenComparingLong(Timed::order));
    private long nowNanos;
    private long alarmsSet;

    public SimulatedScheduler(long seed) {
        this.seed = seed;
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    /** The source of every choice in the simulation. */
    public Random random() {
        return random;
    }

    @Override
    public void execute(Runnable task) {
        ready.add(task);
    }

    @Override
    public Instant instant() {
        return START.plusNanos(nowNanos);
    }

    @Override
    public long nanoTime() {
        return nowNanos;
    }

    @Override
    public Alarm schedule(Duration delay, Runnable task) {
        Timed timed = new Timed(nowNanos + Math.max(0, delay.toNanos()), alarmsSet++, task);
        alarms.add(timed);
        return () -> alarms.remove(timed);
    }

    /** Runs one task, moving the clock to the next alarm if none is ready. False if there is nothing left to run. */
    public boolean step() {
        return stepBy(Long.MAX_VALUE);
    }

    /** Runs tasks until none is ready. The clock stands still. */
    public void runUntilIdle() {
        runFor(Duration.ZERO);
    }

    public void runFor(Duration time) {
        long end = nowNanos + time.toNanos();
        boolean ran;
        do {
            ran = stepBy(end);
        } while (ran);
        nowNanos = end;
    }

    /** Runs until the condition holds, and fails if it does not within a virtual hour. */
    public void runUntil(BooleanSupplier condition) {
        long end = nowNanos + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            if (!stepBy(end)) {
                throw new AssertionError("the simulation is stuck; seed " + seed);
            }
        }
    }

    /** Runs until the future completes, and gives its result or throws its failure. */
    @Override
    public <T> T await(CompletableFuture<T> future) {
        runUntil(future::isDone);
        return Futures.await(future);
    }

    /** Forgets every task and alarm, as the death of the process does. */
    public void crash() {
        ready.clear();
        alarms.clear();
    }

    private boolean stepBy(long endNanos) {
        if (ready.isEmpty() && !alarms.isEmpty() && alarms.first().dueNanos() <= endNanos) {
            nowNanos = alarms.first().dueNanos();
            while (!alarms.isEmpty() && alarms.first().dueNanos() == nowNanos) {
                ready.add(alarms.removeFirst().task());
            }
        }
        if (ready.isEmpty()) {
            return false;
        }
        Collections.swap(ready, random.nextInt(ready.size()), ready.size() - 1);
        ready.removeLast().run();
        return true;
    }
}

package io.octavo.cluster.simulation;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.sim.SimulatedScheduler;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** The threads and the clock of the store's process, which can be made to die at any change of a drive. */
public class Machine implements Scheduler {
    private static final int TASKS_AT_ONE_INSTANT_MAX = 200_000;

    /** Ends a wait of a process that has died. */
    static final class Halted extends RuntimeException {}

    public final Chronicle chronicle;
    public final Random random;
    /** Until when more drives fail their reads than the species can lose. Nothing tells that from bad blocks. */
    long overwhelmedUntil;

    private final SimulatedScheduler world;
    private long suspendedNanos;
    private long changesLeft = Long.MAX_VALUE;
    private boolean halted;
    private long lastNanos;
    private int tasksAtInstant;

    public Machine(long seed) {
        world = new SimulatedScheduler(seed);
        random = world.random();
        chronicle = new Chronicle(seed, world);
    }

    /** Another machine in the same world. */
    protected Machine(Machine other) {
        world = other.world;
        random = other.random;
        chronicle = other.chronicle;
    }

    /** The time of the drives and of the driver, which a suspension does not move. */
    public long now() {
        return world.nanoTime();
    }

    public long after(Duration time) {
        return now() + time.toNanos();
    }

    public Duration upTo(Duration most) {
        return Duration.ofNanos(random.nextLong(most.toNanos()));
    }

    public boolean oneIn(int times) {
        return random.nextInt(times) == 0;
    }

    public <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    /** Moves the process's clocks on at no cost. */
    public void suspend(Duration time) {
        suspendedNanos += time.toNanos();
    }

    void haltAfter(long changes) {
        changesLeft = changes;
    }

    boolean isHalted() {
        return halted;
    }

    void countChange() throws IOException {
        if (halted || changesLeft-- <= 0) {
            halted = true;
            chronicle.setDeaf(true);
            throw new IOException("the process is dead");
        }
    }

    /** Forgets all that the process was going to do. */
    void reset() {
        world.crash();
        halted = false;
        changesLeft = Long.MAX_VALUE;
        chronicle.setDeaf(false);
    }

    /** Runs until the condition holds, the time is over or the process dies. */
    public void run(Duration time, BooleanSupplier done) {
        CompletableFuture<Void> over = world.sleep(time);
        drive(() -> over.isDone() || done.getAsBoolean());
    }

    @Override
    public <T> T await(CompletableFuture<T> future) {
        drive(future::isDone);
        if (halted) {
            throw new Halted();
        }
        return Futures.await(future);
    }

    @Override
    public void execute(Runnable task) {
        world.execute(task);
    }

    @Override
    public Alarm schedule(Duration delay, Runnable task) {
        return world.schedule(delay, task);
    }

    @Override
    public long nanoTime() {
        return now() + suspendedNanos;
    }

    @Override
    public Instant instant() {
        return world.instant().plusNanos(suspendedNanos);
    }

    private void drive(BooleanSupplier done) {
        world.runUntil(() -> {
            tasksAtInstant = now() == lastNanos ? tasksAtInstant + 1 : 0;
            lastNanos = now();
            if (tasksAtInstant > TASKS_AT_ONE_INSTANT_MAX) {
                chronicle.report("the store spins without waiting for anything", null);
            }
            chronicle.check();
            return halted || done.getAsBoolean();
        });
    }
}

package io.octavo.cluster.multinode;

import io.octavo.cluster.simulation.Machine;
import io.octavo.storage.async.Futures;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The threads and the clocks of one node. Its process can be paused, and nothing of one that has died runs again. */
final class Host extends Machine {
    private final String name;
    private final double rate;
    private final long originNanos;
    private final Duration wallClockError;
    private final List<Runnable> held = new ArrayList<>();
    private final Set<Strand> strands = new LinkedHashSet<>();
    private @Nullable Strand running;
    private int life;
    private boolean paused;
    private boolean tasksMayBlock;

    Host(Machine world, String name) {
        super(world);
        this.name = name;
        rate = random.nextDouble(0.96, 1.04);
        originNanos = random.nextLong() / 2;
        wallClockError = Duration.ofMillis(random.nextInt(-5000, 5000));
    }

    boolean isPaused() {
        return paused;
    }

    /** As SIGSTOP does: the clocks go on. */
    void pause() {
        paused = true;
    }

    void wake() {
        paused = false;
        held.forEach(super::execute);
        held.clear();
    }

    /** The tasks of a start wait for the disks. Any other that waits is a finding. */
    void setTasksMayBlock(boolean may) {
        tasksMayBlock = may;
    }

    void kill() {
        chronicle.setDeaf(true);
        List.copyOf(strands).forEach(strand -> within(strand, strand::unwind));
        chronicle.setDeaf(false);
        life++;
        paused = false;
        held.clear();
    }

    /** Takes tasks for as long as the present process lives. */
    Executor process() {
        int born = life;
        return task -> super.execute(gated(born, task));
    }

    /** Runs blocking code in the present process. */
    void spawn(Runnable body) {
        execute(() -> {
            if (running == null) {
                begin(body);
            } else {
                body.run();
            }
        });
    }

    @Override
    public void execute(Runnable task) {
        super.execute(gated(life, task));
    }

    @Override
    public Alarm schedule(Duration delay, Runnable task) {
        return super.schedule(Duration.ofNanos((long) (delay.toNanos() / rate) + 2), gated(life, task));
    }

    @Override
    public long nanoTime() {
        return originNanos + (long) (super.nanoTime() * rate);
    }

    @Override
    public Instant instant() {
        return super.instant().plus(wallClockError);
    }

    @Override
    public <T> T await(CompletableFuture<T> future) {
        Strand strand = running;
        if (strand == null) {
            throw chronicle.violation(name + " blocks in a task", new IllegalStateException());
        }
        if (!future.isDone()) {
            Executor process = process();
            var _ = future.whenComplete((_, _) -> process.execute(new Resumption(strand)));
            strand.suspend();
        }
        return Futures.await(future);
    }

    private Runnable gated(int born, Runnable task) {
        return () -> {
            if (born != life) {
                return;
            }
            if (paused) {
                held.add(gated(born, task));
                return;
            }
            chronicle.setSpeaker(name + ": ");
            if (tasksMayBlock && !(task instanceof Resumption)) {
                begin(task);
            } else {
                task.run();
            }
            chronicle.setSpeaker("");
        };
    }

    private void begin(Runnable body) {
        Strand strand = new Strand(() -> {
            try {
                body.run();
            } catch (RuntimeException | Error failure) {
                // The chronicle is deaf while a process dies.
                chronicle.report(name + " has thrown " + failure, failure);
            } finally {
                strands.remove(running);
            }
        });
        strands.add(strand);
        within(strand, strand::resume);
    }

    private void within(Strand strand, Runnable turn) {
        running = strand;
        turn.run();
        running = null;
    }

    private final class Resumption implements Runnable {
        private final Strand strand;

        Resumption(Strand strand) {
            this.strand = strand;
        }

        @Override
        public void run() {
            within(strand, strand::resume);
        }
    }
}

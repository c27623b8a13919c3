package io.octavo.gateway.bench;

import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.ProgressBar;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;

/** A run: for each size it puts, gets and deletes. However it ends, it tries to leave nothing behind. */
final class Benchmark {
    /** Each is remembered until it is deleted. */
    private static final long OBJECTS_MAX = 1_000_000;

    private static final Duration UNLIMITED = Duration.ofDays(365);
    private static final int CLEANING_ROUNDS = 3;

    /** What to measure. The limit is on the bytes that are stored at one time. */
    record Plan(List<ByteSize> sizes, int clients, Duration duration, ByteSize limit, String region) {}

    private final Plan plan;
    private final Workspace workspace;
    private final ProgressBar bar;
    private final Consumer<String> warnings;
    private final CountDownLatch over = new CountDownLatch(1);
    private volatile boolean stopped;

    Benchmark(Plan plan, Workspace workspace, ProgressBar bar, Consumer<String> warnings) {
        this.plan = plan;
        this.workspace = workspace;
        this.bar = bar;
        this.warnings = warnings;
    }

    List<Measure> run() throws IOException, InterruptedException {
        try {
            workspace.create(plan.region);
            try {
                List<Measure> measures = new ArrayList<>();
                for (ByteSize size : plan.sizes) {
                    measures.addAll(measure(size.bytes()));
                }
                return measures;
            } finally {
                clean();
            }
        } finally {
            over.countDown();
        }
    }

    /** Ends a run early, from another thread, and waits until it has cleaned up. */
    void stop() {
        stopped = true;
        try {
            over.await();
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    boolean isStopped() {
        return stopped;
    }

    private List<Measure> measure(long bytes) throws IOException, InterruptedException {
        long count = Math.min(OBJECTS_MAX, plan.limit.bytes() / Math.max(1, bytes));
        Measure puts = phase("put", bytes).run(_ -> workspace.put(bytes), count, plan.duration, this::isStopped, bar);
        List<Workspace.Written> stored = workspace.written().stream()
                .filter(object -> object.acknowledged() && object.bytes() == bytes)
                .toList();
        Measure gets = phase("get", bytes)
                .run(
                        number -> workspace.get(stored.get((int) (number % stored.size()))),
                        stored.isEmpty() ? 0 : Long.MAX_VALUE,
                        plan.duration,
                        this::isStopped,
                        bar);
        return List.of(puts, gets, deleteAll(bytes));
    }

    private Measure deleteAll(long bytes) throws IOException, InterruptedException {
        List<Workspace.Written> all = workspace.written();
        return phase("delete", bytes)
                .run(number -> workspace.delete(all.get((int) number)), all.size(), UNLIMITED, () -> false, bar);
    }

    private void clean() throws InterruptedException {
        String reason = "the server keeps failing";
        try {
            for (int round = 0; round < CLEANING_ROUNDS && !workspace.written().isEmpty(); round++) {
                deleteAll(workspace.written().getFirst().bytes());
            }
            if (workspace.written().isEmpty()) {
                workspace.remove();
                return;
            }
        } catch (IOException failure) {
            reason = String.valueOf(failure.getMessage());
        }
        bar.close();
        warnings.accept("Remove " + workspace + " yourself. It is left behind: " + reason);
    }

    private Phase phase(String operation, long bytes) {
        return new Phase(operation, bytes, plan.clients);
    }
}

package io.octavo.cluster.filling;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.Migration.Stage;
import io.octavo.cluster.migration.MigrationRequests;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.storage.async.BoundedExecutor;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs each migration whose row lies in one of this node's tablets as a routine of its own. So a migration runs on one node,
 * and moves with that tablet; while it moves, two nodes may repeat a step, which does no harm.
 */
public final class Filling {
    private static final Logger LOG = LoggerFactory.getLogger(Filling.class);
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(500);
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(2);
    private static final Duration REST_MAX = Duration.ofMinutes(1);
    /** Of templates, and as many of clones, which serve nothing while they wait. Migrations take turns step by step. */
    private static final int STEPS_AT_ONCE = 16;

    private final MigrationSteps steps;
    private final Supplier<List<TabletId>> running;
    private final Background background;
    private final Routine looking;
    private final Executor templateTurns;
    private final Executor cloneTurns;
    private final Map<BucketId, Worker> workers = new ConcurrentHashMap<>();

    public Filling(MigrationSteps steps, Supplier<List<TabletId>> running, Background background) {
        this.steps = steps;
        this.running = running;
        this.background = background;
        templateTurns = new BoundedExecutor(background.scheduler(), STEPS_AT_ONCE);
        cloneTurns = new BoundedExecutor(background.scheduler(), STEPS_AT_ONCE);
        looking = new Routine("Looking for migrations", background.scheduler(), LOOK_INTERVAL, this::look);
    }

    public void start() {
        looking.start();
    }

    public CompletableFuture<?> stop() {
        return looking.stop()
                .thenCompose(_ ->
                        Futures.all(workers.values().stream().map(Worker::stop).toList()));
    }

    private CompletableFuture<Boolean> look() {
        Map<BucketId, Migration> pending = new LinkedHashMap<>();
        for (TabletId tablet : running.get()) {
            try {
                steps.tablets()
                        .call(new MigrationRequests.ListPending(tablet))
                        .forEach(found -> pending.put(found.bucket(), found));
            } catch (StorageException outage) {
                LOG.debug("The migrations of tablet {} wait for it", tablet, outage);
            }
        }
        workers.forEach((bucket, worker) -> {
            Migration now = pending.get(bucket);
            if (now == null || !now.source().equals(worker.source)) {
                var _ = worker.stop().thenRun(() -> workers.remove(bucket, worker));
            }
        });
        for (Migration migration : pending.values()) {
            if (!workers.containsKey(migration.bucket())) {
                Worker worker = new Worker(migration);
                workers.put(migration.bucket(), worker);
                worker.routine.wake();
            }
        }
        return completedFuture(false);
    }

    /** It never gives way, since its own requests would count as the clients that it gives way to. */
    private final class Worker {
        private final BucketId bucket;
        private final Source source;
        private final Crew crew;
        private final Routine routine;
        private volatile boolean onDuty = true;
        private Duration rest = RETRY_PAUSE;
        private long restsUntilNanos = background.scheduler().nanoTime();
        private long cloneBytes = -1;

        Worker(Migration migration) {
            bucket = migration.bucket();
            source = migration.source();
            crew = new Crew(background.scheduler(), () -> onDuty, background.progress(Progress.Unit.BYTES));
            Executor turns = source instanceof Source.Local ? cloneTurns : templateTurns;
            routine = background.urgentRoutine(
                    "Filling bucket " + migration.name(),
                    RETRY_PAUSE,
                    crew.progress(),
                    () -> CompletableFuture.supplyAsync(() -> onDuty && step(), turns));
        }

        CompletableFuture<Void> stop() {
            onDuty = false;
            return routine.stop();
        }

        private boolean step() {
            Migration migration =
                    steps.tablets().call(new MigrationRequests.Read(bucket)).orElse(null);
            if (migration == null || crew.scheduler().nanoTime() - restsUntilNanos < 0) {
                return false;
            }
            crew.progress()
                    .expect(
                            migration.stage() == Stage.COPYING
                                    ? Math.max(
                                            1,
                                            totalBytes(migration)
                                                    - migration.pass().bytes())
                                    : 0);
            Migration next = steps.take(migration, crew);
            if (migration.isRunning() && next.stage() == Stage.DONE) {
                LOG.info(
                        "Bucket {} is complete, with {} objects or versions from its source",
                        next.name(),
                        next.last().objects());
            }
            if (migration.stage() == Stage.VERIFYING
                    && next.passes() > migration.passes()
                    && next.last().failures().count() > 0) {
                LOG.warn(
                        "{} objects cannot be copied into bucket {}; 'octavo bucket show' says why",
                        next.last().failures().count(),
                        next.name());
                restsUntilNanos = crew.scheduler().nanoTime() + rest.toNanos();
                rest = Collections.min(List.of(rest.multipliedBy(2), REST_MAX));
            }
            return !next.equals(migration);
        }

        private long totalBytes(Migration migration) {
            if (!(source instanceof Source.Local local)) {
                return migration.last().bytes();
            }
            if (cloneBytes < 0) {
                cloneBytes = new Migrations(steps.tablets(), steps.catalog().buckets())
                        .sizeOf(local)
                        .map(BucketUsage::bytes)
                        .orElse(0L);
            }
            return cloneBytes;
        }
    }
}

package io.octavo.cluster.node;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.client.CatalogClient;
import io.octavo.cluster.client.Expiry;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.hashing.Hashing;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.map.Council;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.table.TableException;
import io.octavo.storage.table.Tables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routines of a node that work on the catalog, on the objects of its own tablets, and on its state folder. */
final class Chores {
    private static final Logger LOG = LoggerFactory.getLogger(Chores.class);
    private static final Duration STATE_INTERVAL = Duration.ofSeconds(1);
    private static final Duration DELETIONS_INTERVAL = Duration.ofSeconds(5);

    private final StateFolder stateFolder;
    private final Tables tables;
    private final List<Routine> routines;

    Chores(
            Council council,
            Hosting tablets,
            CatalogClient client,
            BlobStore blobs,
            StateFolder stateFolder,
            Tables tables,
            Background background,
            Days days) {
        this.stateFolder = stateFolder;
        this.tables = tables;
        Scheduler scheduler = background.scheduler();
        Progress versions = background.progress(Progress.Unit.ITEMS);
        Expiry expiry = new Expiry(tablets.link(), scheduler, days, versions);
        routines = List.of(
                background.routine(
                        "Deleting buckets", DELETIONS_INTERVAL, background.progress(Progress.Unit.ITEMS), () -> {
                            if (council.leads()) {
                                client.finishBucketDeletions();
                            }
                            return completedFuture(false);
                        }),
                background.routine("Lifecycle", expiry.pause(), versions, () -> {
                    if (!council.leads()) {
                        versions.expect(0);
                        return completedFuture(false);
                    }
                    return completedFuture(expiry.step());
                }),
                Hashing.routine(tablets, client.catalog().objects(), blobs, background),
                new Routine("Moving the tablets' tables", scheduler, STATE_INTERVAL, () -> {
                    List<Path> leftovers = stateFolder.takeLeftovers();
                    tablets.followStateFolder();
                    leftovers.forEach(folder -> scheduler.schedule(STATE_INTERVAL, () -> removeLeftover(folder)));
                    return completedFuture(false);
                }));
    }

    void start() {
        routines.forEach(Routine::start);
    }

    CompletableFuture<?> stop() {
        return Futures.all(routines.stream().map(Routine::stop).toList());
    }

    private void removeLeftover(Path folder) {
        try {
            if (!stateFolder.get().startsWith(folder)) {
                tables.destroy(folder);
            }
        } catch (TableException failure) {
            LOG.warn("Caches that are no longer used stay behind: {}", failure.getMessage());
        }
    }
}

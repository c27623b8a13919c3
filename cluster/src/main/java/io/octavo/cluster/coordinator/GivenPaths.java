package io.octavo.cluster.coordinator;

import io.octavo.cluster.disks.DiskPaths;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.Folder;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.StorageException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Locks the paths that a start is given, and those of disks that were added while the store ran. It blocks. */
final class GivenPaths {
    /** How long a start waits for a disk that it can do without. That disk joins when it is ready. */
    private static final Duration LAGGARD_WAIT = Duration.ofSeconds(15);

    private final StoreOptions options;
    private final DiskServices services;
    private final Scheduler scheduler;
    private final List<Folder> folders = new ArrayList<>();
    private final Set<Path> silent = new HashSet<>();

    GivenPaths(StoreOptions options, DiskServices services) {
        this.options = options;
        this.services = services;
        scheduler = services.scheduler();
    }

    Survey survey() {
        if (options.disks().isEmpty()) {
            throw new StartRefusedException("No disk is given: name at least one folder");
        }
        DiskPaths.overlap(options.disks()).ifPresent(problem -> {
            throw new StartRefusedException(problem);
        });
        return orRelease(() -> {
            folders.addAll(lock(options.disks()));
            return surveyWithAddedDisks();
        });
    }

    /** Takes a step of a start. After a failure, every folder has been let go of. */
    <T> T orRelease(Supplier<T> step) {
        try {
            return step.get();
        } catch (RuntimeException failure) {
            release(folders);
            throw failure instanceof StorageException
                    ? new StartRefusedException(
                            "The store cannot start until its disks can be written: " + failure.getMessage()
                                    + ". Check that this user may write there, and that there is room",
                            failure)
                    : failure;
        }
    }

    boolean isSilent(Path path) {
        return silent.contains(path);
    }

    /** Before anything is formatted: a path that does not answer may hold a store. */
    void requireAllAnswer() {
        if (!silent.isEmpty()) {
            throw new StartRefusedException(
                    silent.iterator().next() + " does not answer: check its device, and start again");
        }
    }

    void awaitUnlessLate(CompletableFuture<?> work) {
        scheduler.await(CompletableFuture.anyOf(work, scheduler.sleep(LAGGARD_WAIT)));
    }

    void release(List<Folder> unwanted) {
        Coordinator.finish(
                "unlock the disks",
                Futures.all(
                        unwanted.stream().map(folder -> folder.place().close()).toList()),
                scheduler);
    }

    /** A disk that joined while the store ran is looked for where it was, so the same command starts the store again. */
    private Survey surveyWithAddedDisks() {
        Set<Path> tried = new HashSet<>(options.disks());
        while (true) {
            Survey survey = Survey.of(folders, options);
            List<DiskEntry> sought = survey.newestMap().stream()
                    .flatMap(map -> map.disksOf(survey.node()).stream())
                    .filter(disk -> disk.site().added() && survey.folderOf(disk).isEmpty() && tried.add(disk.path()))
                    .toList();
            if (sought.isEmpty()) {
                return survey;
            }
            List<Folder> locked =
                    new ArrayList<>(lock(sought.stream().map(DiskEntry::path).toList()));
            locked.stream()
                    .filter(folder -> sought.stream().anyMatch(folder::holds))
                    .forEach(folders::add);
            locked.removeAll(folders);
            release(locked);
        }
    }

    /** A path that does not answer in time is left out, and let go of whenever it does. */
    private List<Folder> lock(List<Path> paths) {
        List<CompletableFuture<Folder>> locking = paths.stream()
                .map(path -> CompletableFuture.supplyAsync(() -> services.lock(path), scheduler))
                .toList();
        awaitUnlessLate(Futures.all(locking));
        List<Folder> locked = new ArrayList<>();
        for (int index = 0; index < paths.size(); index++) {
            if (locking.get(index).isDone()) {
                locked.add(Futures.await(locking.get(index)));
            } else {
                silent.add(paths.get(index));
                var _ = locking.get(index).thenCompose(late -> late.place().close());
            }
        }
        return locked;
    }
}

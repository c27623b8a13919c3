package io.octavo.cluster.coordinator;

import io.octavo.cluster.coordinator.StoreStatus.DiskReport;
import io.octavo.cluster.disks.DiskPaths;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.Folder;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.disk.Disk;
import io.octavo.storage.engine.ScrubStep;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.Doubt;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way from paths to open disks and a map in effect. Whatever the labels can refuse is refused first. It blocks.
 */
final class Startup {
    private static final Logger LOG = LoggerFactory.getLogger(Startup.class);

    /** How long a start waits for a disk that it can do without. That disk joins when it is ready. */
    private static final Duration LAGGARD_WAIT = Duration.ofSeconds(15);

    record Started(LocalDisks disks, MapRegister register, List<DiskReport> unused, boolean created) {}

    private final StoreOptions options;
    private final DiskServices services;
    private final Scheduler scheduler;
    private final List<Folder> folders = new ArrayList<>();
    private final Set<Path> silent = new HashSet<>();

    Startup(StoreOptions options, DiskServices services) {
        this.options = options;
        this.services = services;
        scheduler = services.scheduler();
    }

    /** After a failure, every folder has been let go of. */
    Started run() {
        if (options.disks().isEmpty()) {
            throw new StartRefusedException("No disk is given: name at least one folder");
        }
        DiskPaths.overlap(options.disks()).ifPresent(problem -> {
            throw new StartRefusedException(problem);
        });
        try {
            folders.addAll(lock(options.disks()));
            return open(surveyWithAddedDisks());
        } catch (RuntimeException failure) {
            release(folders);
            throw failure instanceof StorageException
                    ? new StartRefusedException(
                            "The store cannot start until its disks can be written: " + failure.getMessage(), failure)
                    : failure;
        }
    }

    /** A disk that joined while the store ran is looked for where it was, so the same command starts the store again. */
    private Survey surveyWithAddedDisks() {
        Set<Path> tried = new HashSet<>(options.disks());
        while (true) {
            Survey survey = Survey.of(folders, options);
            List<DiskEntry> sought = survey.newestMap().stream()
                    .flatMap(map -> map.disks().stream())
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

    private Started open(Survey survey) {
        boolean isNew = !survey.showsAStart();
        if (isNew && !silent.isEmpty()) {
            throw new StartRefusedException(
                    silent.iterator().next() + " does not answer: check its device, and start again");
        }
        Founding founding = new Founding(survey, options, services);
        ClusterMap map = isNew ? founding.labelFolders() : survey.newestMap().orElseThrow();

        Map<DiskEntry, String> out = new LinkedHashMap<>();
        List<DiskEntry> used = map.disks().stream()
                .filter(disk -> disk.standing() != DiskEntry.Standing.RETIRED)
                .toList();
        used.stream()
                .filter(disk -> survey.folderOf(disk).isEmpty())
                .forEach(disk ->
                        out.put(disk, silent.contains(disk.path()) ? "does not answer" : survey.absenceOf(disk, map)));
        requireEnough(survey, map, out, isNew);
        survey.eraseUnknownVolumes();

        LocalDisks disks = new LocalDisks(services, map.store());
        List<CompletableFuture<Void>> openings = new ArrayList<>();
        List<Folder> others = new ArrayList<>(folders);
        for (DiskEntry disk : map.disks()) {
            Optional<Folder> found = survey.folderOf(disk).filter(_ -> used.contains(disk));
            if (found.isPresent()) {
                others.remove(found.get());
                openings.add(disks.open(disk, found.get()));
            } else {
                disks.addBay(
                        disk, disk.site().added() || options.disks().contains(disk.path()), out.getOrDefault(disk, ""));
            }
        }
        CompletableFuture<?> allTried = Futures.all(openings);
        do {
            awaitUnlessLate(allTried);
            out.clear();
            used.forEach(disk -> disks.bay(disk.id())
                    .filter(bay -> bay.serving().isEmpty())
                    .ifPresent(bay -> out.put(disk, bay.trouble())));
        } while (!allTried.isDone() && shortfall(survey, map, out, isNew).isPresent());
        requireEnough(survey, map, out, isNew);
        if (isNew) {
            founding.finish(map, disks);
        }

        MapRegister register = scheduler.await(MapRegister.claim(
                survey.copiesOf(map), disks::labelOf, scheduler, newest -> withSites(newest, survey)));
        disks.follow(register.current());
        if (options.acceptsLoss()) {
            disks.all().forEach(bay -> bay.serving().ifPresent(open -> waiveDoubt(bay.entry(), open.disk(), register)));
        }
        List<DiskReport> unused = survey.unusedBy(map);
        out.forEach((disk, reason) -> LOG.warn("{} {}; the store starts without it", disk.path(), reason));
        unused.forEach(folder -> LOG.warn("{} {}", folder.path(), folder.reason()));
        release(others);
        return new Started(disks, register, unused, isNew);
    }

    /** Without its doubt, nothing else would have the disk checked, so the map asks for that first. */
    private void waiveDoubt(DiskEntry entry, Disk disk, MapRegister register) {
        Doubt doubt = disk.doubt();
        if (doubt.journal()) {
            LOG.warn(
                    "{} is taken at its word: changes that only it and other damaged disks held are lost",
                    entry.path());
            DiskEntry.ScrubMark suspect =
                    new DiskEntry.ScrubMark(entry.scrub().finished(), ScrubStep.Bookmark.START, true);
            scheduler.await(register.change(map -> map.withDisk(entry.id(), known -> known.with(suspect))
                            .withEachGroup(group -> group.withStrays(NodeId.FIRST, true)))
                    .thenCompose(_ -> disk.clearDoubt(doubt)));
        }
    }

    /** Notes where each disk was found, and forgets the drained ones that have been taken away. */
    private ClusterMap withSites(ClusterMap map, Survey survey) {
        return map.withDisks(map.disks().stream()
                .filter(disk -> disk.standing() != DiskEntry.Standing.RETIRED
                        || survey.folderOf(disk).isPresent())
                .map(disk -> survey.folderOf(disk)
                        .map(folder -> disk.with(folder.site(!options.disks().contains(folder.path()))))
                        .orElse(disk))
                .toList());
    }

    private static void requireEnough(Survey survey, ClusterMap map, Map<DiskEntry, String> out, boolean needsAll) {
        Optional<String> need = shortfall(survey, map, out, needsAll);
        if (need.isPresent()) {
            String reasons = out.entrySet().stream()
                    .map(disk -> disk.getKey().path() + " " + disk.getValue())
                    .collect(Collectors.joining("; "));
            throw new StartRefusedException(
                    "The store lacks %d of its %d disks, and %s: %s. Bring disks back and start again"
                            .formatted(out.size(), map.disks().size(), need.get(), reasons));
        }
    }

    /** A store that no label shows to have started needs all its disks: the absent ones might show otherwise. */
    private static Optional<String> shortfall(
            Survey survey, ClusterMap map, Map<DiskEntry, String> out, boolean needsAll) {
        Set<DiskId> lacking = out.keySet().stream().map(DiskEntry::id).collect(Collectors.toSet());
        Set<DiskId> withMaps = survey.copiesOf(map).keySet();
        Optional<GroupEntry> broken = map.groups().stream()
                .filter(group -> !group.tolerates(
                        member -> lacking.contains(group.slots().get(member).disk())))
                .findFirst();
        long votes = map.voters().stream()
                .map(DiskEntry::id)
                .filter(disk -> withMaps.contains(disk) && !lacking.contains(disk))
                .count();
        if (broken.isPresent()) {
            Species species = broken.get().species();
            return Optional.of("the species %s survives the loss of %d in a group"
                    .formatted(species, species.toleratedFailures()));
        }
        if (votes < MapRegister.majorityOf(map)) {
            return Optional.of("it needs a majority with the cluster map in their labels");
        }
        return needsAll && !out.isEmpty() ? Optional.of("its first start needs all") : Optional.empty();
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

    private void awaitUnlessLate(CompletableFuture<?> work) {
        scheduler.await(CompletableFuture.anyOf(work, scheduler.sleep(LAGGARD_WAIT)));
    }

    private void release(List<Folder> unwanted) {
        Coordinator.finish(
                "unlock the disks",
                Futures.all(
                        unwanted.stream().map(folder -> folder.place().close()).toList()),
                scheduler);
    }
}

package io.octavo.cluster.coordinator;

import io.octavo.cluster.coordinator.StoreStatus.DiskReport;
import io.octavo.cluster.disks.Bay;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.Folder;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.MapKeeper;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.engine.ScrubStep;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Doubt;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way from locked folders to open disks and, on a lone node, a map in effect. Whatever the labels can refuse is
 * refused first. It blocks.
 */
final class Startup {
    private static final Logger LOG = LoggerFactory.getLogger(Startup.class);

    record Started(LocalDisks disks, Council council, List<DiskReport> unused, boolean created) {}

    private final StoreOptions options;
    private final DiskServices services;
    private final GivenPaths given;
    private final Survey survey;
    private final Scheduler scheduler;
    private final Map<DiskEntry, String> out = new LinkedHashMap<>();

    Startup(StoreOptions options, DiskServices services, GivenPaths given, Survey survey) {
        this.options = options;
        this.services = services;
        this.given = given;
        this.survey = survey;
        scheduler = services.scheduler();
    }

    /** Opens a store whose map these labels keep by themselves, or makes one: with a founder, the seed of a cluster. */
    Started alone(@Nullable NodeEntry founder) {
        boolean isNew = !survey.showsAStart();
        if (isNew) {
            given.requireAllAnswer();
        }
        Founding founding = new Founding(survey, options, services, founder);
        ClusterMap map = isNew ? founding.labelFolders() : survey.newestMap().orElseThrow();
        findAbsentDisks(map);
        requireEnough(map, isNew);
        LocalDisks disks = open(map, NodeId.FIRST, () -> shortfall(map, isNew).isEmpty());
        requireEnough(map, isNew);
        if (isNew) {
            founding.finish(map, disks);
        }
        MapRegister register = scheduler.await(MapRegister.claim(
                survey.copiesOf(map), disks::labelOf, scheduler, newest -> withSites(newest, NodeId.FIRST)));
        disks.follow(register.current());
        waiveDoubtsIfAsked(disks, register);
        return new Started(disks, register, leaveOthers(map, NodeId.FIRST), isNew);
    }

    /** Opens whatever there is of the disks of a cluster's node. It may have none that serves. */
    Started inCluster(NodeId self, MapCopy copy, ClusterServices cluster) {
        ClusterMap map = copy.map().withDisks(copy.map().disksOf(self));
        if (map.disks().isEmpty()) {
            map = map.withDisks(labelFirstDisks(self, copy));
        }
        findAbsentDisks(map);
        LocalDisks disks = open(map, self, () -> true);
        List<DiskReport> unused = leaveOthers(map, self);
        return new Started(
                disks, cluster.councils().apply(disks, new NodeLabels(disks, copy, scheduler)), unused, false);
    }

    /** Enters the first disks of a node that has joined, and notes where its disks were found. */
    ClusterMap withOwnDisks(ClusterMap map, LocalDisks disks) {
        ClusterMap entered = map;
        if (map.disksOf(disks.node()).isEmpty()) {
            for (Bay bay : disks.all()) {
                entered = entered.withNewDisk(bay.entry());
            }
        }
        return withSites(entered, disks.node());
    }

    /** Without its doubt, nothing else would have a disk checked, so the map asks for that first. */
    void waiveDoubtsIfAsked(LocalDisks disks, MapKeeper keeper) {
        for (Bay bay : options.acceptsLoss() ? disks.all() : List.<Bay>of()) {
            bay.serving().filter(open -> open.doubt().journal()).ifPresent(open -> {
                DiskEntry entry = bay.entry();
                Doubt doubt = open.doubt();
                LOG.warn(
                        "{} is taken at its word: changes that only it and other damaged disks held are lost",
                        entry.path());
                DiskEntry.ScrubMark suspect =
                        new DiskEntry.ScrubMark(entry.scrub().finished(), ScrubStep.Bookmark.START, true);
                scheduler.await(keeper.change(map -> map.withDisk(entry.id(), known -> known.with(suspect))
                                .withEachGroup(group -> group.withStrays(disks.node(), true)))
                        .thenCompose(_ -> open.disk().clearDoubt(doubt)));
            });
        }
    }

    /** A start that is interrupted here finds some labels that the map does not know, and goes on with them. */
    private List<DiskEntry> labelFirstDisks(NodeId self, MapCopy copy) {
        given.requireAllAnswer();
        survey.eraseUnknownVolumes();
        int last = survey.labelled().stream()
                .mapToInt(folder -> folder.label().orElseThrow().disk().number())
                .max()
                .orElse(0);
        for (Folder folder : survey.folders()) {
            if (folder.isBlank()) {
                folder.place()
                        .format(copy.map().store(), new DiskId(self.value(), ++last), copy.encode(), services.random());
            } else if (folder.label().isEmpty()) {
                throw Survey.refusal(folder, "give only empty folders to a node that joins");
            }
        }
        return survey.labelled().stream()
                .map(folder -> {
                    DiskLabel label = folder.label().orElseThrow();
                    return DiskEntry.member(label.disk(), label.incarnation(), folder.site(false));
                })
                .sorted(Comparator.comparing(DiskEntry::id))
                .toList();
    }

    private void findAbsentDisks(ClusterMap map) {
        used(map)
                .filter(disk -> survey.folderOf(disk).isEmpty())
                .forEach(disk ->
                        out.put(disk, given.isSilent(disk.path()) ? "does not answer" : survey.absenceOf(disk, map)));
    }

    /** Waits for a disk that is slow to open only as long as there are not enough without it. */
    private LocalDisks open(ClusterMap map, NodeId self, BooleanSupplier areEnough) {
        survey.eraseUnknownVolumes();
        LocalDisks disks = new LocalDisks(services, map.store(), self);
        List<CompletableFuture<Void>> openings = new ArrayList<>();
        for (DiskEntry disk : map.disks()) {
            Optional<Folder> found = survey.folderOf(disk).filter(_ -> disk.standing() != DiskEntry.Standing.RETIRED);
            if (found.isPresent()) {
                openings.add(disks.open(disk, found.get()));
            } else {
                disks.addBay(
                        disk, disk.site().added() || options.disks().contains(disk.path()), out.getOrDefault(disk, ""));
            }
        }
        CompletableFuture<?> allTried = Futures.all(openings);
        do {
            given.awaitUnlessLate(allTried);
            out.clear();
            used(map)
                    .forEach(disk -> disks.bay(disk.id())
                            .filter(bay -> bay.serving().isEmpty())
                            .ifPresent(bay -> out.put(disk, bay.trouble())));
        } while (!allTried.isDone() && !areEnough.getAsBoolean());
        return disks;
    }

    /** Lets go of the folders that hold no disk in use, and gives those that do not even stand in for one. */
    private List<DiskReport> leaveOthers(ClusterMap map, NodeId self) {
        List<DiskReport> unused = survey.unusedBy(map, self);
        out.forEach((disk, reason) -> LOG.warn("{} {}; the store starts without it", disk.path(), reason));
        unused.forEach(folder -> LOG.warn("{} {}", folder.path(), folder.reason()));
        given.release(survey.folders().stream()
                .filter(folder -> used(map).noneMatch(folder::holds))
                .toList());
        return unused;
    }

    /** Notes where each disk of a node was found, and forgets the drained ones that have been taken away. */
    private ClusterMap withSites(ClusterMap map, NodeId self) {
        return map.withDisks(map.disks().stream()
                .filter(disk -> disk.standing() != DiskEntry.Standing.RETIRED
                        || !NodeId.of(disk.id()).equals(self)
                        || survey.folderOf(disk).isPresent())
                .map(disk -> survey.folderOf(disk)
                        .map(folder -> disk.with(folder.site(!options.disks().contains(folder.path()))))
                        .orElse(disk))
                .toList());
    }

    private static Stream<DiskEntry> used(ClusterMap map) {
        return map.disks().stream().filter(disk -> disk.standing() != DiskEntry.Standing.RETIRED);
    }

    private void requireEnough(ClusterMap map, boolean needsAll) {
        Optional<String> need = shortfall(map, needsAll);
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
    private Optional<String> shortfall(ClusterMap map, boolean needsAll) {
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
}

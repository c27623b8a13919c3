package io.octavo.cluster.coordinator;

import io.octavo.cluster.coordinator.StoreStatus.DiskReport;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.table.Tables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The way from locked folders to open disks and a map in effect. Whatever the labels can refuse is refused first. */
record Startup(StoreOptions options, Tables tables, Scheduler scheduler, RandomGenerator random) {
    private static final Logger LOG = LoggerFactory.getLogger(Startup.class);

    record Started(LocalDisks disks, MapRegister register, boolean created) {}

    Started run(List<Folder> folders) {
        Survey survey = Survey.of(folders);
        survey.requireSpecies(options.species());
        boolean isNew = !survey.showsAStart();
        Founding founding = new Founding(survey, options, scheduler, random);
        ClusterMap map = isNew ? founding.labelFolders() : survey.newestMap().orElseThrow();

        LocalDisks disks = new LocalDisks(survey, map);
        requireEnough(map, disks.unopened(), isNew);
        disks.open(survey, map, place -> place.open(tables, options.diskOptions()), scheduler);
        requireEnough(map, disks.unopened(), isNew);
        if (isNew) {
            founding.finish(map, disks);
        }
        Stream.concat(disks.unopened().values().stream(), disks.unused().stream())
                .forEach(disk -> LOG.warn("{} {}; the store runs without it", disk.path(), disk.reason()));
        return new Started(disks, claimMap(survey, map), isNew);
    }

    private MapRegister claimMap(Survey survey, ClusterMap map) {
        List<MapRegister.Voter> voters = map.disks().stream()
                .flatMap(disk -> survey.folderOf(disk).stream())
                .map(folder -> new MapRegister.Voter(folder.copy(), new LabelWriter(folder::write)))
                .toList();
        UnaryOperator<DiskEntry> notePath = disk -> survey.folderOf(disk)
                .map(folder -> new DiskEntry(
                        disk.id(), disk.incarnation(), folder.path().toString()))
                .orElse(disk);
        return Futures.await(MapRegister.claim(voters, scheduler, newest -> newest.withEachDisk(notePath)));
    }

    /** A store that no label shows to have started needs all its disks: the absent ones might show otherwise. */
    private static void requireEnough(ClusterMap map, Map<DiskId, DiskReport> out, boolean needsAll) {
        Optional<GroupEntry> broken = map.groups().stream()
                .filter(group -> group.margin(disk -> !out.containsKey(disk)) < 0)
                .findFirst();
        String need;
        if (broken.isPresent()) {
            Species species = broken.get().species();
            need = "the species %s survives the loss of %d in a group".formatted(species, species.toleratedFailures());
        } else if (map.disks().size() - out.size() < MapRegister.majorityOf(map)) {
            need = "it needs a majority";
        } else if (needsAll && !out.isEmpty()) {
            need = "its first start needs all";
        } else {
            return;
        }
        throw new StartRefusedException(
                "The store lacks %d of its %d disks, and %s: %s. Bring disks back and start again"
                        .formatted(
                                out.size(),
                                map.disks().size(),
                                need,
                                out.values().stream()
                                        .map(disk -> disk.path() + " " + disk.reason())
                                        .collect(Collectors.joining("; "))));
    }
}

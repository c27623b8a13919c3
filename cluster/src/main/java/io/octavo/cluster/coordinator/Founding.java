package io.octavo.cluster.coordinator;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.disks.DiskPaths;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.Folder;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.disks.OpenDisk;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.Placement;
import io.octavo.cluster.map.SlotId;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.DiskLabel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes a new store, or finishes making one. Each step reaches every disk before the next begins:
 *
 * <ol>
 *   <li>each blank folder gets a label with a draft of the map, at epoch 0;
 *   <li>each disk gets its VDisks;
 *   <li>each label gets the map of epoch 1, which names the incarnations of the disks.
 * </ol>
 *
 * Only then can the store start. So a label at epoch 0 proves that nothing was ever stored, and blank folders are
 * formatted only while no label says more than that.
 */
final class Founding {
    private final Survey survey;
    private final StoreOptions options;
    private final Scheduler scheduler;
    private final RandomGenerator random;

    private final @Nullable NodeEntry founder;

    /** With a founder, the store is a cluster, and gets its groups when the other nodes have joined. */
    Founding(Survey survey, StoreOptions options, DiskServices services, @Nullable NodeEntry founder) {
        this.founder = founder;
        this.survey = survey;
        this.options = options;
        scheduler = services.scheduler();
        random = services.random();
    }

    /** Labels the folders that need it, and gives the map of epoch 1. Call it only if no label shows a start. */
    ClusterMap labelFolders() {
        Optional<ClusterMap> found = survey.newestMap();
        if (found.isPresent() && found.get().epoch() > 0) {
            return found.get();
        }
        for (Folder folder : survey.folders()) {
            if (!survey.isFree(folder) && folder.copy().isEmpty()) {
                throw Survey.refusal(
                        folder, "give the other disks of its store, or only empty folders for a new store");
            }
        }
        ClusterMap draft = found.orElseGet(this::draft);
        if (draft.disks().size() != survey.folders().size()) {
            throw new StartRefusedException(
                    "The making of a store of %d disks was interrupted: give that many folders, or empty %s and the others to start afresh"
                            .formatted(
                                    draft.disks().size(),
                                    survey.labelled().getFirst().path()));
        }
        survey.eraseUnknownVolumes();
        formatBlankFolders(draft);
        Map<DiskId, DiskEntry> labelled = new HashMap<>();
        for (Folder folder : survey.labelled()) {
            DiskLabel label = folder.label().orElseThrow();
            labelled.put(label.disk(), DiskEntry.member(label.disk(), label.incarnation(), folder.site(false)));
        }
        return draft.withEachDisk(disk -> requireNonNull(labelled.get(disk.id())))
                .nextEpoch();
    }

    /** Takes the last two steps. Every disk of the map must be open. */
    void finish(ClusterMap map, LocalDisks disks) {
        List<CompletableFuture<Void>> creations = new ArrayList<>();
        for (GroupEntry group : map.groups()) {
            for (int member = 0; member < group.seats().size(); member++) {
                SlotId slot = group.slots().get(member);
                OpenDisk open = disks.serving(slot.disk())
                        .orElseThrow(
                                () -> new StorageException(Fault.UNAVAILABLE, "disk " + slot.disk() + " has failed"));
                creations.add(open.disk().create(slot.number(), group.member(member), false));
            }
        }
        scheduler.await(Futures.all(creations));
        MapCopy first = new MapCopy(0, 0, map);
        scheduler.await(Futures.all(map.disks().stream()
                .map(disk -> survey.folderOf(disk).orElseThrow().write(first))
                .toList()));
    }

    private ClusterMap draft() {
        List<String> paths = survey.folders().stream()
                .map(folder -> folder.path().toString())
                .toList();
        UUID store = new UUID(random.nextLong(), random.nextLong());
        if (founder != null) {
            return ClusterMap.ofFounder(store, options.keyCheck(store), founder, paths);
        }
        Species species = Optional.ofNullable(options.species())
                .or(() -> Placement.usualSpecies(paths.size()))
                .orElseThrow(
                        () -> new StartRefusedException(
                                "Two disks cannot both survive a failure and go on taking writes: add a third for mirror-3, "
                                        + "give four for block-2-1 or eight for block-4-2, or pass --erasure none to use them without redundancy"));
        if (paths.size() < species.width()) {
            throw new StartRefusedException("%s needs at least %d disks, not %d: give more, or choose another --erasure"
                    .formatted(species, species.width(), paths.size()));
        }
        return ClusterMap.ofLoneNode(store, options.keyCheck(store), species, paths);
    }

    private void formatBlankFolders(ClusterMap draft) {
        Set<DiskId> taken = survey.labelled().stream()
                .map(folder -> folder.label().orElseThrow().disk())
                .collect(Collectors.toSet());
        Iterator<DiskEntry> free = draft.disks().stream()
                .filter(disk -> !taken.contains(disk.id()))
                .iterator();
        Bytes copy = new MapCopy(0, 0, draft).encode();
        Map<Path, Runnable> formats = new TreeMap<>();
        for (Folder folder : survey.folders().stream().filter(Folder::isBlank).toList()) {
            DiskId id = free.next().id();
            RandomGenerator own = new SplittableRandom(random.nextLong());
            formats.put(DiskPaths.resolved(folder.path()), () -> folder.place().format(draft.store(), id, copy, own));
        }
        // A blank folder holds no lock. Two processes that race for the same ones meet at the first, and one gives way.
        formats.values().stream().findFirst().ifPresent(Runnable::run);
        scheduler.await(Futures.all(formats.values().stream()
                .skip(1)
                .map(format -> CompletableFuture.runAsync(format, scheduler))
                .toList()));
    }
}

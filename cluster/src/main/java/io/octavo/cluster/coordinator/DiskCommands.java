package io.octavo.cluster.coordinator;

import io.octavo.cluster.disks.Bay;
import io.octavo.cluster.disks.DiskPaths;
import io.octavo.cluster.disks.DiskRefusedException;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.layout.Layout;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskEntry.Standing;
import io.octavo.cluster.map.MapKeeper;
import io.octavo.storage.label.DiskId;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an operator can ask of a running store's disks; a path is one on this node. Each completes once the map has changed, and fails with a
 * {@link DiskRefusedException} if it should not. The data then moves in the background.
 */
public final class DiskCommands {
    private final MapKeeper register;
    private final LocalDisks disks;
    private final Steward steward;

    DiskCommands(MapKeeper register, LocalDisks disks, Steward steward) {
        this.register = register;
        this.disks = disks;
        this.steward = steward;
    }

    /** Adds an empty disk, or takes back one that is draining. With {@code erase}, a volume need not be empty. */
    public CompletableFuture<Void> add(Path path, boolean erase) {
        return steward.submit(map -> add(map, DiskPaths.absolute(path), erase));
    }

    public CompletableFuture<Void> drain(Path path) {
        return steward.submit(map -> {
            DiskEntry disk = require(map, path);
            // Judged within the change, since another node may be told to drain at the same time.
            return register.change(latest -> {
                requireOthers(latest, disk, 0);
                return latest.withDisk(disk.id(), entry -> entry.with(Standing.DRAINING));
            });
        });
    }

    /** Puts an empty disk in the place of another, at the same path or a new one. */
    public CompletableFuture<Void> replace(Path old, Path replacement, boolean erase) {
        return steward.submit(map -> {
            DiskEntry disk = require(map, old);
            if (!isAt(disk, replacement)) {
                requireOthers(map, disk, 1);
                return add(map, DiskPaths.absolute(replacement), erase)
                        .thenCompose(_ -> stand(disk, Standing.DRAINING));
            }
            if (disks.serving(disk.id()).isPresent()) {
                throw new DiskRefusedException(disk.path() + " is in service: name a new path to move its data to");
            }
            if (!steward.isAvailable(map, disk.id())) {
                throw new DiskRefusedException(
                        "Too few disks are left to rebuild " + disk.path() + " from: bring one back first");
            }
            return steward.replaceInPlace(watched(disk), erase);
        });
    }

    /** Moves all blobs to groups of another species; without one, of the strongest that the disks allow. */
    public CompletableFuture<Void> reencode(@Nullable Species asked) {
        return steward.submit(map -> {
            Layout layout = steward.layout();
            Species species = asked != null ? asked : layout.usualSpecies().orElse(map.species());
            if (map.groups().size() > map.writableGroups().size()) {
                throw new DiskRefusedException(
                        "The store is being re-encoded to " + map.species() + ": wait for that to end");
            }
            if (species == map.species()) {
                throw new DiskRefusedException("The store uses " + species + " already");
            }
            if (species.toleratedFailures() < map.species().toleratedFailures()) {
                throw new DiskRefusedException(
                        "%s survives fewer failures than %s: copy the objects to a new store instead"
                                .formatted(species, map.species()));
            }
            if (layout.hostCount() < species.width()) {
                throw new DiskRefusedException("%s needs %d disks in service, and there are %d: add disks first"
                        .formatted(species, species.width(), layout.hostCount()));
            }
            if (!layout.fits(species)) {
                throw new DiskRefusedException(species + " needs three zones, each with three disks in service");
            }
            return steward.carryOut(map, layout.reencode(species)).thenRun(() -> {
                if (register.current().species() != species) {
                    throw new DiskRefusedException("The groups have changed meanwhile: try again");
                }
            });
        });
    }

    private CompletableFuture<?> add(ClusterMap map, Path path, boolean erase) {
        Optional<DiskEntry> known = find(map, path);
        if (known.isPresent() && known.get().standing() == Standing.DRAINING) {
            return stand(known.get(), Standing.MEMBER);
        }
        if (known.isPresent() && known.get().standing() == Standing.RETIRED) {
            return steward.replaceInPlace(watched(known.get()), erase);
        }
        if (known.isPresent()) {
            throw new DiskRefusedException(path + " is a disk of the store already");
        }
        DiskPaths.overlap(Stream.concat(map.disksOf(disks.node()).stream().map(DiskEntry::path), Stream.of(path))
                        .toList())
                .ifPresent(problem -> {
                    throw new DiskRefusedException(problem);
                });
        DiskId last = map.disksOf(disks.node()).getLast().id();
        DiskEntry draft = DiskEntry.member(
                new DiskId(last.node(), last.number() + 1), 0, new DiskEntry.Site(path.toString(), "", false, true));
        Bay bay = disks.addBay(draft, true, "is being added");
        return steward.inTime(bay.install(steward.copyForLabel(), erase, fresh -> {
            DiskEntry entry = Steward.entryOf(fresh, true);
            // Even if this change fails, every later map builds on it, and may need the new disk's vote.
            bay.follow(entry);
            return register.change(latest -> latest.withNewDisk(entry));
        }));
    }

    private CompletableFuture<Void> stand(DiskEntry disk, Standing standing) {
        return register.change(map -> map.withDisk(disk.id(), entry -> entry.with(standing)))
                .thenAccept(_ -> {});
    }

    /** The operator names the path now, even if the start left it out. */
    private Bay watched(DiskEntry disk) {
        Bay bay = disks.bay(disk.id()).orElseThrow();
        bay.watchPath();
        return bay;
    }

    private void requireOthers(ClusterMap map, DiskEntry leaving, int joining) {
        long others = joining
                + map.disks().stream()
                        .filter(disk ->
                                disk.standing() == Standing.MEMBER && !disk.id().equals(leaving.id()))
                        .count();
        if (others < map.species().width()) {
            throw new DiskRefusedException(
                    "%s needs %d disks, and %d would be left: add one first, or use 'octavo disk replace'"
                            .formatted(map.species(), map.species().width(), others));
        }
        ClusterMap without = map.withDisk(leaving.id(), disk -> disk.with(Standing.DRAINING));
        if (map.isCluster() && joining == 0 && !steward.layoutOf(without).fits(map.species())) {
            throw new DiskRefusedException("The other disks in service cannot take the place of " + leaving.path()
                    + ": add one first, or use 'octavo disk replace'");
        }
    }

    private DiskEntry require(ClusterMap map, Path path) {
        DiskEntry disk = find(map, path)
                .orElseThrow(() -> new DiskRefusedException(path + " is no disk of "
                        + (map.isCluster() ? "this node" : "the store") + ": 'octavo status' lists them"));
        if (disk.standing() == Standing.RETIRED) {
            throw new DiskRefusedException(path + " has been drained already");
        }
        return disk;
    }

    private Optional<DiskEntry> find(ClusterMap map, Path path) {
        return map.disksOf(disks.node()).stream()
                .filter(disk -> isAt(disk, path))
                .findFirst();
    }

    private static boolean isAt(DiskEntry disk, Path path) {
        return DiskPaths.resolved(disk.path()).equals(DiskPaths.resolved(DiskPaths.absolute(path)));
    }
}

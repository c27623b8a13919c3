package io.octavo.cluster.simulation;

import io.octavo.cluster.coordinator.DiskCommands;
import io.octavo.cluster.disks.Bay;
import io.octavo.cluster.disks.DiskRefusedException;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.StorageException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Gives commands at the worst moments, and afterwards does only what no store can do for itself. */
final class Operator {
    private static final int DRIVES_MAX = 10;

    private Operator() {}

    /** The drives that the store may place groups on. */
    static List<Drive> members(Store store) {
        return store.server().coordinator.map().disks().stream()
                .filter(disk -> disk.standing() == DiskEntry.Standing.MEMBER)
                .map(disk -> store.rack.at(disk.path()))
                .filter(drive -> drive.goneUntil != Long.MAX_VALUE)
                .toList();
    }

    static void command(Store store) {
        if (!store.isUp() || members(store).isEmpty()) {
            return;
        }
        Machine machine = store.machine;
        DiskCommands commands = store.server().coordinator.commands();
        Species species = store.server().coordinator.map().species();
        Path member = machine.pick(members(store)).path;
        int choice = machine.random.nextInt(store.rack.drives().size() < DRIVES_MAX ? 5 : 1);
        switch (choice) {
            case 0 -> give(store, "drain " + member, commands.drain(member));
            case 1 -> give(store, "replace " + member, commands.replace(member, store.rack.take().path, false));
            case 2 -> give(store, "add a disk", commands.add(store.rack.take().path, false));
            default -> {
                Species next = switch (species) {
                    case NONE -> Species.MIRROR_3;
                    case MIRROR_3 -> Species.BLOCK_2_1;
                    case BLOCK_2_1 -> machine.oneIn(4) ? Species.BLOCK_4_2 : Species.MIRROR_3;
                    case BLOCK_4_2 -> species;
                    case MIRROR_3_DC -> machine.oneIn(4) ? Species.BLOCK_4_2 : species;
                };
                for (int disks = members(store).size(); disks < next.width(); disks++) {
                    give(store, "add a disk", commands.add(store.rack.take().path, false));
                }
                give(store, "re-encode to " + next, commands.reencode(next));
            }
        }
    }

    /** Puts an empty drive in the place of a dead one that has no spare, and empties one that is damaged beyond opening. */
    static void tend(Store store) {
        int needed = store.server().coordinator.map().groups().stream()
                .mapToInt(group -> group.species().width())
                .max()
                .orElseThrow();
        for (Bay bay : store.server().coordinator.disks().all()) {
            Drive drive = store.rack.at(bay.entry().path());
            boolean isMember = bay.entry().standing() == DiskEntry.Standing.MEMBER
                    || bay.entry().standing() == DiskEntry.Standing.ABSENT;
            boolean dead = drive.goneUntil == Long.MAX_VALUE
                    && isMember
                    && members(store).size() < needed;
            boolean ruined = drive.damaged
                    && drive.isSound()
                    && bay.serving().isEmpty()
                    && bay.isReleased()
                    && bay.trouble()
                            .matches("is damaged \\((?!it cannot be read).*|cannot be opened.*FormatException.*")
                    && !drive.segments().isEmpty();
            if (dead || ruined) {
                store.machine.chronicle.note("the operator swaps " + drive + " for an empty one");
                store.rack.wipe(drive);
                drive.goneUntil = 0;
            }
        }
    }

    private static void give(Store store, String command, CompletableFuture<Void> done) {
        Chronicle chronicle = store.machine.chronicle;
        chronicle.note("the operator asks: " + command);
        Futures.onOutcome(done, _ -> chronicle.note("done: " + command), failure -> {
            chronicle.note("not done: " + command + ": " + failure.getMessage());
            if (!(failure instanceof DiskRefusedException || failure instanceof StorageException)) {
                chronicle.report("a command has met a bug", failure);
            }
        });
    }
}

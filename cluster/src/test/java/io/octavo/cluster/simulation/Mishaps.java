package io.octavo.cluster.simulation;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.segment.Place;
import io.octavo.storage.segment.SegmentFiles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The things that happen to a store in one round. Only the victims lose data or fail; any drive may be slow. */
final class Mishaps {
    private static final Duration OUTAGE_MAX = Duration.ofSeconds(6);
    private static final Duration HANG_MAX = Duration.ofSeconds(22);

    /** Longer than a boot waits for a disk that it believes it can do without. */
    private static final Duration STALL = Duration.ofSeconds(12);

    private final Store store;
    private final Machine machine;
    private final List<Drive> victims;
    private final boolean strikesRealm;
    private final Set<Drive> withRottenTwin = new HashSet<>();

    /**
     * As many drives become victims as the weakest group can lose, or a whole realm and one more. One may be the next
     * that the operator adds.
     */
    Mishaps(Store store) {
        this.store = store;
        machine = store.machine;
        ClusterMap map = store.server().coordinator.map();
        List<Drive> members = new ArrayList<>(Operator.members(store));
        Collections.shuffle(members, machine.random);
        if (machine.oneIn(5)) {
            members.addFirst(store.rack.spare());
        }
        List<Drive> realmAndOne = map.groups().stream().allMatch(group -> group.realms() > 1) && !machine.oneIn(4)
                ? realmAndOne(map)
                : List.of();
        strikesRealm = !realmAndOne.isEmpty();
        victims = strikesRealm
                ? realmAndOne
                : members.subList(
                        0,
                        map.groups().stream()
                                .mapToInt(group -> group.species().toleratedFailures())
                                .min()
                                .orElseThrow());
        machine.chronicle.note("A round begins; its victims are " + victims);
    }

    void strike() {
        switch (machine.random.nextInt(12)) {
            case 0, 1 -> restart();
            case 2 -> {
                machine.chronicle.note("the process will die in the middle of a write");
                machine.haltAfter(machine.random.nextInt(60));
            }
            case 3 -> takeOver();
            case 4 -> slowDown(machine.pick(store.rack.drives()));
            case 5 -> {
                machine.chronicle.note("the process is suspended for an hour");
                machine.suspend(Duration.ofHours(1));
            }
            case 6, 7 -> {
                if (strikesRealm) {
                    // A command could move members, and the victims would be a realm no more.
                    victims.forEach(this::harm);
                    return;
                }
                Operator.command(store);
                if (machine.oneIn(2)) {
                    store.runFor(machine.upTo(Duration.ofMillis(machine.oneIn(2) ? 20 : 600)));
                    harm();
                }
            }
            default -> harm();
        }
    }

    /**
     * Kills the process, rots the last journal entry on every victim, and has one more drive stall while the store
     * starts. Too few parts answer then, and the boot has to wait for the others instead of dropping the entry.
     */
    void ambush() {
        store.runFor(machine.upTo(Duration.ofSeconds(2)));
        if (!store.isHealthy()) {
            return;
        }
        Audit audit = store.audit();
        List<BlobId> journal = audit.live(Channel.JOURNAL);
        BlobId last = journal.getLast();
        Map<Drive, Place> places = new LinkedHashMap<>();
        audit.homes().stream()
                .filter(home -> home.part().whole().equals(last))
                .forEach(home -> audit.find(home).ifPresent(extent -> places.put(home.drive(), extent.place())));
        store.stop(Store.Ending.KILL);
        for (Drive victim : victims) {
            Place place = places.remove(victim);
            if (place != null) {
                rot(victim, SegmentFiles.nameOf(place.segment()), place.block());
            }
        }
        if (!places.isEmpty()) {
            Drive stalled = machine.pick(List.copyOf(places.keySet()));
            machine.chronicle.note(stalled + " stalls");
            stalled.hungUntil = machine.after(STALL);
        }
    }

    /** The drives of a realm and one more. None if the store has a spare disk, or its groups differ in their realms. */
    private List<Drive> realmAndOne(ClusterMap map) {
        GroupEntry group = machine.pick(map.groups());
        int size = group.seats().size();
        int domains = size / group.realms();
        int first = machine.random.nextInt(group.realms()) * domains;
        List<DiskId> disks = IntStream.concat(
                        IntStream.range(first, first + domains),
                        IntStream.of((first + machine.random.nextInt(domains, size)) % size))
                .mapToObj(member -> group.slots().get(member).disk())
                .toList();
        boolean tolerated = map.disks().size() == size
                && map.groups().stream()
                        .allMatch(each -> each.tolerates(member ->
                                disks.contains(each.slots().get(member).disk())));
        return tolerated
                ? disks.stream()
                        .map(disk -> store.rack.at(map.disk(disk).orElseThrow().path()))
                        .toList()
                : List.of();
    }

    private void restart() {
        store.stop(machine.pick(
                List.of(Store.Ending.POWER_CUT, Store.Ending.POWER_CUT, Store.Ending.KILL, Store.Ending.CLEAN_STOP)));
        if (machine.oneIn(2)) {
            harm();
        }
        if (machine.oneIn(4)) {
            Drive drive = machine.pick(store.rack.drives());
            machine.chronicle.note(drive + " loses its index");
            store.rack.destroy(drive.path);
        }
        if (machine.oneIn(4)) {
            store.loseStateFolder();
        }
        if (machine.oneIn(4)) {
            slowDown(machine.pick(store.rack.drives()));
        }
        if (machine.oneIn(3)) {
            machine.chronicle.note("the process will die while it recovers");
            machine.haltAfter(machine.random.nextInt(50 * store.rack.drives().size()));
        }
    }

    private void takeOver() {
        if (store.isUp()) {
            store.server().tenants.takeOver();
        }
    }

    /** A store without redundancy still has to come through outages, which lose nothing. */
    private void harm() {
        harm(machine.pick(victims.isEmpty() ? store.rack.drives() : victims));
    }

    private void harm(Drive drive) {
        switch (machine.random.nextInt(victims.isEmpty() ? 3 : 11)) {
            case 0 -> hang(drive);
            case 1 -> drive.refusesChangesUntil = outage(drive, "fails its writes", OUTAGE_MAX);
            case 2 -> {
                drive.goneUntil = Math.max(drive.goneUntil, outage(drive, "is gone", OUTAGE_MAX));
                if (victims.isEmpty()) {
                    machine.overwhelmedUntil = Math.max(machine.overwhelmedUntil, drive.goneUntil);
                }
            }
            case 3 -> {
                machine.chronicle.note(drive + " dies");
                drive.goneUntil = Long.MAX_VALUE;
            }
            case 4, 5 -> {
                machine.chronicle.note(drive + " is emptied");
                store.rack.wipe(drive);
            }
            case 6 -> drive.misdirectsNextWrite = true;
            case 7 -> rotTwin(drive);
            default -> IntStream.rangeClosed(0, machine.random.nextInt(6)).forEach(_ -> damageBlock(drive));
        }
    }

    private void damageBlock(Drive drive) {
        if (drive.segments().isEmpty()) {
            return;
        }
        String name = machine.pick(drive.segments());
        int blocks = drive.blocksIn(name);
        int block = blocks - 1 - machine.random.nextInt(machine.oneIn(2) ? blocks : Math.min(3, blocks));
        if (machine.oneIn(4)) {
            machine.chronicle.note("%s cannot read %s at %d of %d".formatted(drive, name, block, blocks));
            drive.failReadsOf(name, block);
        } else {
            rot(drive, name, block);
        }
    }

    /** One of the copies of the label or the roster. */
    private void rotTwin(Drive drive) {
        List<String> twins = drive.platters.list().stream()
                .filter(name -> !SegmentFiles.isSegment(name) && drive.blocksIn(name) > 0)
                .toList();
        if (!twins.isEmpty() && withRottenTwin.add(drive)) {
            String name = machine.pick(twins);
            machine.chronicle.note(drive + " rots in " + name);
            drive.damaged = true;
            drive.platters.rot(name, machine.random.nextInt(40));
        }
    }

    private void rot(Drive drive, String name, int block) {
        machine.chronicle.note("%s rots in %s at %d of %d".formatted(drive, name, block, drive.blocksIn(name)));
        drive.rot(name, block);
    }

    private void hang(Drive drive) {
        drive.hungUntil = outage(drive, "hangs", machine.oneIn(3) ? HANG_MAX : OUTAGE_MAX);
    }

    private void slowDown(Drive drive) {
        drive.slowUntil = outage(drive, "is slow", OUTAGE_MAX);
    }

    private long outage(Drive drive, String what, Duration most) {
        Duration time = machine.upTo(most);
        machine.chronicle.note(drive + " " + what + " for " + time.toMillis() + " ms");
        return machine.after(time);
    }
}

package io.octavo.cluster.multinode;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.simulation.Audit;
import io.octavo.cluster.simulation.Machine;
import io.octavo.cluster.simulation.Seeds;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One seed: rounds of mishaps under load, each followed by a calm, after which the drives are compared with the model. */
final class Run {
    private static final Duration MISHAP_INTERVAL_MAX = Duration.ofSeconds(3);

    /** A young cluster soon spreads its tablets, which would take one away from under an ambush. */
    private static final Duration SETTLING = Duration.ofSeconds(5);

    /** Waiting for the last orphan takes longer than all the rest, so only one seed in so many does. */
    private static final int SEEDS_A_GARBAGE_CHECK = 4;

    /** The fingerprint sums up every write to a drive, and its time. */
    record Result(long fingerprint, Set<Sight> sights) {}

    private final Cluster cluster;
    private final Machine world;
    private final Traffic traffic;

    private Run(Cluster cluster) {
        this.cluster = cluster;
        world = cluster.world;
        for (Member member : cluster.members) {
            world.schedule(world.upTo(Duration.ofSeconds(1)), member::start);
        }
        cluster.awaitNone(cluster::ailments);
        traffic = new Traffic(cluster);
    }

    /** Throws a {@link io.octavo.cluster.simulation.Chronicle.Violation} if a promise is broken. */
    static Result of(long seed) {
        return of(seed, Bug.NONE, run -> run.play(seed % SEEDS_A_GARBAGE_CHECK == 2));
    }

    /** The same for a short run, with one ambush and no other requests or mishaps. */
    static Result of(long seed, Ambush ambush, Bug bug) {
        return of(seed, bug, run -> {
            run.cluster.runFor(SETTLING);
            new Stage(run.cluster, run.traffic).play(ambush);
            run.recover();
        });
    }

    private static Result of(long seed, Bug bug, Consumer<Run> plot) {
        try (Cluster cluster = new Cluster(seed, bug, Seeds.newStateFolder())) {
            try {
                plot.accept(new Run(cluster));
            } catch (RuntimeException | AssertionError failure) {
                throw cluster.world.chronicle.violation("the run has ended with " + failure, failure);
            }
            return new Result(cluster.world.chronicle.fingerprint(), cluster.sights);
        }
    }

    private void play(boolean checksGarbage) {
        for (int rounds = world.random.nextInt(1, 3); rounds > 0; rounds--) {
            boolean mayWipe = cluster.survivesANode();
            traffic.setActive(true);
            if (world.oneIn(2)) {
                new Stage(cluster, traffic).play(world.pick(List.of(Ambush.values())));
            }
            Mishaps mishaps = new Mishaps(cluster, mayWipe);
            for (int left = world.random.nextInt(4, 14); left > 0; left--) {
                cluster.runFor(world.upTo(world.oneIn(4) ? Duration.ofMillis(50) : MISHAP_INTERVAL_MAX));
                mishaps.strike();
            }
            cluster.runFor(world.upTo(MISHAP_INTERVAL_MAX));
            mishaps.end();
            cluster.runFor(world.upTo(MISHAP_INTERVAL_MAX));
            recover();
        }
        if (checksGarbage) {
            checkGarbage();
            check(world.pick(cluster.members));
        }
        if (cluster.assembly.latest().tablets().size() > 2) {
            cluster.sights.add(Sight.SPLIT);
        }
    }

    private void recover() {
        traffic.setActive(false);
        cluster.awaitNone(() -> {
            cluster.members.forEach(Member::start);
            return traffic.unfinished().isEmpty() ? cluster.ailments() : traffic.unfinished();
        });
        removeDrained();
        cluster.awaitNone(() -> unlessAiling(this::partsAway));
        check(world.pick(cluster.members));
        cluster.awaitNone(cluster::ailments);
    }

    private void removeDrained() {
        for (NodeEntry node : cluster.assembly.latest().presentNodes()) {
            Member drained = cluster.withId(node.id()).orElseThrow();
            if (node.standing() == NodeEntry.Standing.DRAINING) {
                world.chronicle.note(drained + " is removed");
                cluster.members.remove(drained);
                Member member = world.pick(cluster.members);
                cluster.on(
                        member,
                        parts -> member.host.await(parts.coordinator().nodes().remove(node.address())));
                drained.kill(true);
                cluster.sights.add(Sight.REMOVAL);
            }
        }
    }

    private void check(Member member) {
        cluster.on(member, node -> traffic.check(new Visit(member.address, node.catalog())));
    }

    /** Most garbage goes within seconds. Orphans wait for the hourly sweep, and for their reservations to lapse. */
    private void checkGarbage() {
        List<String> left = garbageAfter(Duration.ofSeconds(3));
        for (int hours = 0; !left.isEmpty(); hours++) {
            if (hours == 8) {
                throw world.chronicle.violation("garbage stays for good: " + left, null);
            }
            world.chronicle.note("An hour passes");
            cluster.members.forEach(member -> member.host.suspend(Duration.ofHours(1)));
            left = garbageAfter(ContentTablet.RENEWAL_INTERVAL.multipliedBy(hours + 1));
        }
    }

    private List<String> garbageAfter(Duration time) {
        List<String> onDrives = cluster.runUntilNone(
                time, () -> unlessAiling(() -> cluster.audit().garbage()));
        return onDrives.isEmpty() ? unusedBlobs() : onDrives;
    }

    private List<String> unusedBlobs() {
        Set<BlobId> used = new HashSet<>();
        cluster.on(cluster.members.getFirst(), node -> used.addAll(traffic.blobsInUse(node)));
        List<String> unused = unlessAiling(() -> cluster.audit().live(Channel.DATA).stream()
                .filter(blob -> !used.contains(blob))
                .map(blob -> blob + ", which no object uses")
                .toList());
        if (!unused.isEmpty()) {
            cluster.runFor(ContentTablet.RENEWAL_INTERVAL);
        }
        return unused;
    }

    private List<String> partsAway() {
        Audit audit = cluster.audit();
        long lost = cluster.lostBlobs();
        return lost > 0
                ? List.of(lost + " blobs are called lost")
                : audit.homes().stream()
                        .filter(home -> !audit.isSound(home))
                        .map(home -> "a part is not at " + home)
                        .toList();
    }

    private List<String> unlessAiling(Supplier<List<String>> troubles) {
        List<String> ailments = cluster.ailments();
        return ailments.isEmpty() ? troubles.get() : ailments;
    }
}

package io.octavo.cluster.multinode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.peers.Peers;
import io.octavo.cluster.simulation.Machine;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Plays one {@link Ambush}, on one key that keeps all its versions, its tablet's owner and one other node. */
final class Stage {
    private static final Duration FAILOVER = Duration.ofSeconds(10);

    /** By then a node that is cut off has lost its lease, and missed two polls of every other. */
    private static final Duration NOTICED = Duration.ofSeconds(4);

    private static final Duration PROMPTLY = Duration.ofSeconds(1);
    private static final Duration BEAT = Duration.ofMillis(100);
    private static final int BURST = 4;

    private final Cluster cluster;
    private final Machine world;
    private final Traffic traffic;
    private final Consumer<Visit> put;
    private final Consumer<Visit> get;
    private final TabletEntry tablet;
    private final Member owner;
    private final Member other;

    Stage(Cluster cluster, Traffic traffic) {
        this.cluster = cluster;
        this.traffic = traffic;
        world = cluster.world;
        Shelf shelf = traffic.versioned();
        String key = world.pick(shelf.keys());
        put = visit -> shelf.put(visit, key, false);
        get = visit -> shelf.get(visit, key);
        tablet = cluster.assembly.latest().tablets().stream()
                .filter(entry -> entry.start() != null && entry.start().compareTo(shelf.pointOf(key)) <= 0)
                .max(Comparator.comparing(TabletEntry::start))
                .orElseThrow();
        owner = cluster.withId(tablet.owner()).orElseThrow();
        other = world.pick(allBut(owner));
    }

    void play(Ambush ambush) {
        world.chronicle.note(
                "An ambush: %s, with tablet %s on %s, and %s".formatted(ambush, tablet.id(), owner, other));
        switch (ambush) {
            case PAUSED_OWNER -> pauseOwner();
            case DEAF_READER -> deafenOwner(get);
            case DEAF_WRITER -> deafenOwner(put);
            case LOST_ANSWERS -> loseAnswers();
            case LATE_QUESTIONS -> delayQuestions();
            case CACHED_POLICY -> changeCachedPolicy();
            case ISOLATION -> isolate(world.oneIn(2) ? owner : other);
        }
        cluster.wiring.heal();
    }

    private void pauseOwner() {
        leadElsewhere();
        world.chronicle.note(owner + " is paused");
        owner.host.pause();
        moveTablet();
        CompletableFuture<Void> written = traffic.send(other, put);
        await(written);
        IntStream.range(0, BURST).forEach(_ -> traffic.post(owner, get));
        traffic.post(owner, put);
        cluster.wake(owner);
    }

    private void deafenOwner(Consumer<Visit> request) {
        leadElsewhere();
        cluster.assembly.deafen(owner.address, NOTICED);
        moveTablet();
        for (long end = world.after(NOTICED); world.now() < end; cluster.runFor(BEAT)) {
            traffic.post(owner, request);
            traffic.post(other, put);
        }
    }

    private void loseAnswers() {
        cluster.wiring.disturb(
                "the answers of %s to %s are lost".formatted(owner, other),
                NOTICED,
                network -> network.loseAnswers(other.address, owner.address, 1));
        if (anySucceeds(writeThroughOther())) {
            cluster.sights.add(Sight.ANSWERED_AFTER_LOSS);
        }
    }

    private void delayQuestions() {
        Duration delay = NOTICED.plus(PROMPTLY);
        cluster.wiring.disturb(
                "the way from %s to %s takes %d ms".formatted(other, owner, delay.toMillis()),
                PROMPTLY,
                network -> network.delay(other.address, owner.address, delay, delay));
        List<CompletableFuture<Void>> writes = writeThroughOther();
        cluster.runFor(NOTICED);
        Peers peers = other.running().orElseThrow().coordinator().peers();
        boolean givenUp = peers.downFor(tablet.owner()).isPositive();
        boolean made =
                anySucceeds(writes.stream().filter(write -> !write.isDone()).toList());
        if (givenUp && made && owner.generations().getOrDefault(tablet.id(), 0) == tablet.generation()) {
            cluster.sights.add(Sight.ANSWERED_AFTER_DELAY);
        }
    }

    private List<CompletableFuture<Void>> writeThroughOther() {
        return IntStream.range(0, BURST).mapToObj(_ -> traffic.send(other, put)).toList();
    }

    private boolean anySucceeds(List<CompletableFuture<Void>> requests) {
        world.run(FAILOVER, () -> requests.stream().allMatch(CompletableFuture::isDone));
        return requests.stream().anyMatch(Stage::hasSucceeded);
    }

    private void changeCachedPolicy() {
        cluster.members.forEach(member -> traffic.post(member, traffic::readPolicy));
        cluster.runFor(BEAT);
        Member writer = cluster.withId(cluster.assembly
                        .latest()
                        .tablet(TabletEntry.SYSTEM)
                        .orElseThrow()
                        .owner())
                .orElseThrow();
        Member untold = world.pick(allBut(writer));
        cluster.wiring.disturb(
                "the questions of %s to %s are lost".formatted(writer, untold),
                PROMPTLY,
                network -> network.loseQuestions(writer.address, untold.address, 1));
        long unaided = world.after(PROMPTLY);
        if (changePolicy(writer) && world.now() > unaided) {
            cluster.sights.add(Sight.CACHE_OUTWAITED);
        }
        cluster.wiring.heal();
        changePolicy(other);
    }

    /** Reads it through all nodes afterwards, and says whether the change was acknowledged. */
    private boolean changePolicy(Member member) {
        CompletableFuture<Void> changed = traffic.send(member, traffic::changePolicy);
        await(changed);
        cluster.members.forEach(reader -> traffic.post(reader, traffic::readPolicy));
        cluster.runFor(BEAT);
        return hasSucceeded(changed);
    }

    private void isolate(Member victim) {
        List<Member> rest = allBut(victim);
        boolean survivable = cluster.survivesANode();
        long deadline = world.after(FAILOVER);
        cluster.wiring.cut(
                List.of(victim.address),
                rest.stream().map(member -> member.address).toList(),
                Duration.ofHours(1));
        cluster.runFor(NOTICED);
        for (Consumer<Visit> request : traffic.samples()) {
            long late = world.after(PROMPTLY);
            cluster.on(
                    victim,
                    node -> assertThatExceptionOfType(StorageException.class)
                            .as("a request to a minority")
                            .isThrownBy(() -> request.accept(new Visit(victim.address, node.catalog()))));
            assertThat(world.now()).as("the end of a request to a minority").isLessThan(late);
        }
        cluster.sights.add(Sight.MINORITY);
        if (survivable) {
            cluster.runFor(Duration.ofNanos(deadline - world.now()));
            for (Consumer<Visit> request : traffic.samples()) {
                Member member = world.pick(rest);
                cluster.on(member, node -> request.accept(new Visit(member.address, node.catalog())));
            }
            cluster.sights.add(Sight.FAILOVER);
        }
    }

    /** Goes a little further, since a read must begin later than a write has ended to be stale. */
    private void await(CompletableFuture<Void> request) {
        world.run(FAILOVER, request::isDone);
        cluster.runFor(Duration.ofMillis(1));
    }

    /** An election would use up the owner's lease. */
    private void leadElsewhere() {
        cluster.awaitNone(() -> {
            String leader = cluster.assembly.leader().map(Councillor::address).orElse("");
            if (leader.equals(owner.address)) {
                cluster.assembly.depose();
            }
            return leader.isEmpty() || leader.equals(owner.address) ? List.of("no other node leads") : List.of();
        });
        cluster.runFor(Duration.ofMillis(600));
    }

    /** As a leader might whose pulses are out of date. */
    private void moveTablet() {
        NodeId to = other.running().orElseThrow().coordinator().self();
        cluster.command(
                other,
                "take tablet " + tablet.id(),
                coordinator ->
                        coordinator.keeper().change(map -> map.withTablet(tablet.id(), entry -> entry.withOwner(to))));
    }

    private List<Member> allBut(Member one) {
        return cluster.members.stream().filter(member -> !member.equals(one)).toList();
    }

    private static boolean hasSucceeded(CompletableFuture<Void> request) {
        return request.isDone() && !request.isCompletedExceptionally();
    }
}

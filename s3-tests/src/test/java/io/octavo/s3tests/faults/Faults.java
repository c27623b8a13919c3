package io.octavo.s3tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.linearizability.Workload;
import io.octavo.s3tests.nodes.Cluster;
import io.octavo.s3tests.nodes.ClusterStatus;
import io.octavo.s3tests.nodes.Node;
import io.octavo.s3tests.nodes.Switchboard;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Harms a working cluster of four nodes, one fault at a time. The victim always runs a tablet of objects. Nothing is
 * destroyed unless the cluster is healthy, and then no more than one node.
 */
final class Faults {
    /** Longer than a lease, for faults that need not lead to anything that can be waited for. */
    private static final Duration HOLD = Duration.ofSeconds(6);

    private static final int ANSWERS = 20;

    enum Kind {
        KILL,
        PAUSE,
        ONE_WAY_PARTITION,
        TWO_WAY_PARTITION,
        WIPE_NODE,
        REPLACE_NODE,
        WIPE_DISK,
        WIPE_STATE,
        KILL_BRIEFLY,
        KILL_ALL,
        CUT_ONE_LINK,
        SPLIT_IN_HALVES,
        BAR_CALLS,
        SLOW;

        static Set<Kind> basic() {
            return EnumSet.range(KILL, WIPE_NODE);
        }
    }

    private interface Step {
        void run() throws IOException, InterruptedException;
    }

    private final Cluster cluster;
    private final Switchboard network;
    private final Workload workload;
    private final RandomGenerator random;
    private int failovers;
    private int moves;

    Faults(Cluster cluster, Workload workload, long seed) {
        this.cluster = cluster;
        this.network = cluster.network();
        this.workload = workload;
        this.random = new SplittableRandom(seed);
    }

    /** How many tablets were seen to boot on another node while their owner was out. */
    int failovers() {
        return failovers;
    }

    /** How many slots of groups were seen to leave a drained node. */
    int moves() {
        return moves;
    }

    /** Returns once the fault has ended, and every node answers again. */
    void inflict(Kind kind) throws IOException, InterruptedException {
        if (Set.of(Kind.WIPE_NODE, Kind.WIPE_DISK, Kind.WIPE_STATE, Kind.REPLACE_NODE)
                .contains(kind)) {
            cluster.awaitHealthy();
            cluster.await(cluster.witness(), "a node may fail", status -> status.nodeFailuresSurvivable() > 0);
        }
        ClusterStatus before = cluster.await(
                cluster.witness(),
                "a member runs objects",
                status -> cluster.members().stream().anyMatch(status::runsObjects));
        Node victim =
                pick(cluster.members().stream().filter(before::runsObjects).toList());
        Node other = pick(cluster.others(victim));
        cluster.note(kind + " of " + victim);
        Step fault = switch (kind) {
            case KILL -> () -> outage(victim, victim::kill);
            case PAUSE -> () -> pause(victim);
            case ONE_WAY_PARTITION -> () -> outage(victim, () -> cutOneWay(victim));
            case TWO_WAY_PARTITION -> () -> outage(victim, () -> network.isolate(victim.host()));
            case WIPE_NODE -> () -> crash(victim, victim::wipe);
            case REPLACE_NODE -> () -> replace(victim, other);
            case WIPE_DISK -> () -> crash(victim, () -> victim.wipeDisk(random.nextInt(2)));
            case WIPE_STATE -> () -> crash(victim, victim::wipeState);
            case KILL_BRIEFLY -> victim::kill;
            case KILL_ALL -> this::killAll;
            case CUT_ONE_LINK -> () -> hold(() -> network.cutBothWays(victim.host(), other.host()));
            case SPLIT_IN_HALVES -> () -> hold(() -> cutOff(victim, other));
            case BAR_CALLS -> () -> hold(() -> network.barCallsFrom(victim.host()));
            case SLOW -> () -> hold(() -> network.delay(victim.host(), Duration.ofMillis(random.nextInt(50, 1500))));
        };
        fault.run();
        cluster.note(kind + " ends");
        cluster.restore();
        cluster.members().forEach(node -> workload.awaitAnswers(node.name(), ANSWERS));
    }

    /** Lasts until the victim's tablets run elsewhere, and the other nodes have gone on without it. */
    private void outage(Node victim, Step cause) throws IOException, InterruptedException {
        Node witness = cluster.witness(victim);
        List<ClusterStatus.Tablet> tablets = cluster.status(witness).tabletsOf(victim);
        cause.run();
        cluster.await(witness, "these have moved: " + tablets, status -> status.hasMoved(tablets));
        failovers += tablets.size();
        cluster.others(victim).forEach(node -> workload.awaitAnswers(node.name(), ANSWERS));
    }

    /** The node wakes to requests that are younger than what its successors have written. */
    private void pause(Node victim) throws IOException, InterruptedException {
        outage(victim, victim::pause);
        String late = victim + "-woken";
        workload.startThrough(late, victim.endpoint(), 8);
        workload.awaitAnswers(cluster.witness(victim).name(), ANSWERS);
        victim.resume();
        workload.awaitAnswers(late, ANSWERS);
        workload.stopThrough(late);
    }

    private void crash(Node victim, Step loss) throws IOException, InterruptedException {
        victim.kill();
        loss.run();
        cluster.start(victim);
        cluster.awaitHealthy();
    }

    private void replace(Node victim, Node operator) throws IOException {
        Node added = cluster.join(2);
        workload.startThrough(added.name(), added.endpoint(), 2);
        long slots = cluster.status(operator).sumOverDisks(victim, "slots");
        operator.server().octavo("node", "drain", victim.address()).output();
        ClusterStatus drained = cluster.status(operator);
        assertThat(drained.tabletsOf(victim)).isEmpty();
        assertThat(drained.sumOverDisks(victim, "slots")).isZero();
        assertThat(drained.sumOverDisks(added, "slots")).isPositive();
        assertThat(slots).as("slots moved").isPositive();
        moves += Math.toIntExact(slots);
        workload.stopThrough(victim.name());
        operator.server().octavo("node", "remove", victim.address()).output();
        cluster.forget(victim);
    }

    private void killAll() throws IOException {
        for (Node node : cluster.running()) {
            node.kill();
        }
    }

    private void cutOneWay(Node victim) {
        boolean mute = random.nextBoolean();
        cluster.note(victim + (mute ? " is not heard" : " hears nothing"));
        cluster.others(victim)
                .forEach(node -> network.cut((mute ? victim : node).host(), (mute ? node : victim).host()));
    }

    private void cutOff(Node... side) {
        for (Node node : side) {
            cluster.others(side).forEach(other -> network.cutBothWays(node.host(), other.host()));
        }
    }

    private static void hold(Step cause) throws IOException, InterruptedException {
        cause.run();
        Thread.sleep(HOLD);
    }

    private Node pick(List<Node> nodes) {
        return nodes.get(random.nextInt(nodes.size()));
    }
}

package io.octavo.s3tests.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.nodes.ClusterStatus;
import io.octavo.s3tests.nodes.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Each layout loses the most that it promises to survive. */
@Tag("long")
class LayoutsTest extends OwnClusterTest {
    /** Each loss follows at once on "healthy", so a report that came too early loses data here. */
    @Test
    void fourNodesSurviveTheWipeOfEachInTurn() throws IOException {
        List<Node> nodes = cluster.found(4, 2);
        Stock stock = Stock.create(nodes.getFirst());
        for (Node node : nodes) {
            String id = cluster.status(node).idOf(node);
            node.kill();
            node.wipe();
            stock.assertServedBy(cluster.running());
            cluster.start(node);
            assertThat(cluster.awaitHealthy().idOf(node)).isEqualTo(id);
        }
        stock.assertServedBy(nodes);
    }

    @Test
    void eightNodesSurviveTwo() throws IOException {
        List<Node> nodes = cluster.found(8, 1);
        ClusterStatus status =
                cluster.await(nodes.getFirst(), "two nodes may fail", now -> now.nodeFailuresSurvivable() == 2);
        assertThat(status.erasure()).containsExactly("block-4-2");
        assertThat(status.voters()).isEqualTo(5);
        Stock stock = Stock.create(nodes.getFirst());

        for (boolean wiped : List.of(false, true)) {
            List<Node> victims = mostMissed(2);
            for (Node victim : victims) {
                victim.kill();
                if (wiped) {
                    victim.wipe();
                }
            }
            stock.assertServedBy(cluster.running());
            cluster.start(victims);
            cluster.awaitHealthy();
        }
        stock.assertServedBy(nodes);
    }

    @Test
    void threeZonesSurviveAZoneAndTheDiskUnderASurvivorsState() throws IOException {
        List<Node> nodes = new ArrayList<>();
        for (String zone : List.of("east", "north", "west")) {
            nodes.add(cluster.newNode(3, "--zone", zone));
        }
        cluster.found(nodes);
        ClusterStatus status = cluster.status(nodes.getFirst());
        assertThat(status.erasure()).containsExactly("mirror-3-dc");
        assertThat(status.survivesZone()).isTrue();
        Stock stock = Stock.create(nodes.getFirst());

        Node zone = mostMissed(1).getFirst();
        zone.kill();
        stock.assertServedBy(cluster.running());
        Node survivor = mostMissed(1).getFirst();
        int disk = survivor.diskUnderState();
        survivor.wipeDisk(disk);
        survivor.server().await(now -> !now.stateOf(survivor.store().disk(disk)).equals("in-service"));
        stock.assertServedBy(cluster.running());

        cluster.start(zone);
        cluster.awaitHealthy();
        stock.assertServedBy(nodes);
    }

    @Test
    void theLeaderRejoinsWithoutItsStateFolderAndThenCountsAgain() throws IOException {
        List<Node> nodes = cluster.found(4, 2);
        Stock stock = Stock.create(nodes.getFirst());
        Node leader = mostMissed(1).getFirst();
        leader.kill();
        leader.wipeState();
        cluster.start(leader);
        cluster.awaitHealthy();

        for (Node other : cluster.others(leader)) {
            cluster.await(leader, "a node may fail", now -> now.voters() == 3 && now.nodeFailuresSurvivable() == 1);
            other.kill();
            stock.assertServedBy(List.of(leader));
            cluster.start(other);
            cluster.awaitHealthy();
        }
    }

    @Test
    void theWholeClusterRestartsFromItsDisksAlone() throws IOException {
        List<Node> nodes = cluster.found(4, 2);
        Stock stock = Stock.create(nodes.getFirst());
        for (boolean losesState : List.of(false, true)) {
            for (Node node : nodes) {
                node.kill();
                if (losesState) {
                    node.wipeState();
                }
            }
            cluster.start(nodes);
            stock.assertServedBy(nodes);
            cluster.awaitHealthy();
        }
        mostMissed(1).getFirst().kill();
        stock.assertServedBy(cluster.running());
    }

    /** The leader, and then the owners of objects. */
    private List<Node> mostMissed(int count) throws IOException {
        List<Node> running = cluster.running();
        ClusterStatus status = cluster.await(
                cluster.witness(), "there is a leader", now -> running.stream().anyMatch(now::isLeader));
        return running.stream()
                .sorted(Comparator.comparing((Node node) -> !status.isLeader(node))
                        .thenComparing(node -> !status.runsObjects(node)))
                .limit(count)
                .toList();
    }
}

package io.octavo.s3tests.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Outcome;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.linearizability.Workload;
import io.octavo.s3tests.nodes.ClusterStatus;
import io.octavo.s3tests.nodes.Node;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Nodes come and go while clients work. */
@Tag("long")
class MembershipTest extends OwnClusterTest {
    @Test
    void aLoneNodeWithDataGrowsToFourAndIsThenNotMissed() throws IOException {
        Node first = cluster.newNode(3);
        first.launch(first.serveAlone());
        first.server();
        Stock stock = Stock.create(first);
        try (Workload workload = workloadThrough(List.of(first), 8, 1)) {
            workload.awaitAnswers(first.name(), 100);
            first.stop();
            first.launch(first.serve(List.of()));
            first.server();
            cluster.enrol(first);
            for (int count = 2; count <= 4; count++) {
                Node added = cluster.join(2);
                workload.startThrough(added.name(), added.endpoint(), 2);
                workload.awaitAnswers(added.name(), 50);
            }
            first.server().octavo("disk", "reencode", "--wait").output();
            cluster.await(first, "a node may fail", status -> status.nodeFailuresSurvivable() == 1);
            assertThat(cluster.awaitHealthy().erasure()).containsExactly("block-4-2");

            first.kill();
            first.wipe();
            stock.assertServedBy(cluster.running());
            workload.assertLinearizable(cluster.witness().endpoint());
        }
    }

    @Test
    void aNodeIsAddedAndAnotherDrainedAndRemoved() throws IOException {
        Node leaving = cluster.found(4, 2).getFirst();
        Node staying = cluster.witness(leaving);
        Server operator = staying.server();
        Stock stock = Stock.create(leaving);
        try (Workload workload = workloadThrough(cluster.others(leaving), 8, 2)) {
            assertThat(operator.octavo("node", "remove", leaving.address()).refusal(1))
                    .contains("drain");

            Node added = cluster.newNode(2);
            added.launch(added.serve(List.of()));
            added.awaitLive();
            // The cluster port may open later than the admin address.
            await().atMost(ChildProcess.PATIENCE)
                    .untilAsserted(() ->
                            operator.octavo("node", "add", added.address()).output());
            cluster.enrol(added);
            stock.assertServedBy(List.of(added));

            operator.octavo("node", "drain", leaving.address()).output();
            ClusterStatus drained = cluster.status(staying);
            assertThat(drained.stateOf(leaving)).isEqualTo("drained");
            assertThat(drained.tabletsOf(leaving)).isEmpty();
            assertThat(drained.sumOverDisks(leaving, "slots")).isZero();
            assertThat(drained.sumOverDisks(added, "usedBytes")).isGreaterThan(Content.MIB);

            operator.octavo("node", "remove", drained.idOf(leaving)).output();
            cluster.forget(leaving);
            assertThat(cluster.awaitHealthy().addresses()).hasSize(4).doesNotContain(leaving.address());
            cluster.await(
                    added, "a node may fail", status -> status.voters() == 3 && status.nodeFailuresSurvivable() == 1);
            staying.kill();
            stock.assertServedBy(cluster.running());
            workload.assertLinearizable(added.endpoint());
        }
    }

    @Test
    void aDeadNodeIsRemovedAndItsDataRebuiltOnANewOne() throws IOException {
        Node dead = cluster.found(4, 2).getFirst();
        Stock stock = Stock.create(dead);
        dead.kill();
        Node added = cluster.join(2);
        cluster.await(added, "the node is down", status -> status.stateOf(dead).equals("down"));
        added.server().octavo("node", "remove", dead.address()).output();
        cluster.forget(dead);
        cluster.awaitHealthy();

        cluster.await(added, "a node may fail", status -> status.nodeFailuresSurvivable() == 1);
        cluster.witness(added).kill();
        stock.assertServedBy(cluster.running());
    }

    @Test
    void aRollingRestartIsPacedByCanStop() throws IOException {
        List<Node> nodes = cluster.found(4, 2);
        Stock stock = Stock.create(nodes.getFirst());
        try (Workload workload = workloadThrough(nodes, 8, 3)) {
            for (Node node : nodes) {
                Node witness = cluster.witness(node);
                await(node + " can stop").atMost(ChildProcess.PATIENCE).until(() -> canStop(witness, node));
                node.stop();
                cluster.await(
                        witness,
                        node + " is down",
                        status -> status.stateOf(node).equals("down"));
                assertThat(canStop(witness, cluster.witness(witness)))
                        .as("a second node can stop")
                        .isFalse();
                stock.assertServedBy(cluster.running());
                cluster.start(node);
                workload.awaitAnswers(node.name(), 20);
            }
            cluster.awaitHealthy();
            workload.assertLinearizable(nodes.getFirst().endpoint());
        }
    }

    private static boolean canStop(Node asked, Node node) throws IOException {
        Outcome answer = asked.server().octavo("node", "can-stop", node.address());
        assertThat(answer.exitCode()).as(answer.stderr()).isIn(0, 1);
        return answer.exitCode() == 0;
    }
}

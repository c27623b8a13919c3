package io.octavo.s3tests.migration;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.nodes.Cluster;
import io.octavo.s3tests.nodes.ClusterStatus;
import io.octavo.s3tests.nodes.Node;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ClusterMigrationTest extends SharedServerTest {
    @Test
    void anotherNodeFinishesTheCopyOfOneThatDiesAndClonesTheBucket(@TempDir Path root) throws IOException {
        OldBucket old = new OldBucket(server, bucket);
        try (Cluster cluster = new Cluster(root)) {
            List<Node> nodes = cluster.found(3, 1);
            ClusterStatus status = cluster.awaitHealthy();
            Node owner = nodes.stream().filter(status::runsObjects).findFirst().orElseThrow();
            List<Node> others = cluster.others(owner);
            TestBucket target = TestBucket.create(others.getFirst().server().s3(), "moved");
            new Admin(others.getLast().endpoint(), others.getLast().server().admin())
                    .call("bucket/template", old.asTemplateOf("moved"));
            assertThat(target.keys()).containsExactlyInAnyOrderElementsOf(old.model.keySet());
            LiveClients clients = new LiveClients(target, old.model, old.busyKeys);
            MigrationTest.awaitReport(
                    others.getLast().server(), report -> report.get("failed").asInt() > 0);

            owner.kill();
            old.withhold(false);
            cluster.await(others.getLast(), "the tablets have moved", now -> now.hasMoved(status.tabletsOf(owner)));
            clients.awaitMore(30);
            assertThat(others.getLast()
                            .server()
                            .octavo("bucket", "wait", "moved")
                            .output())
                    .contains("The old server can go.");
            clients.stop();
            old.close();

            old.assertIsIn(target);
            others.getLast()
                    .server()
                    .octavo("bucket", "clone", "moved", "cloned")
                    .output();
            old.assertIsIn(new TestBucket(target.s3(), "cloned"));
        }
    }
}

package io.octavo.s3tests.nodes;

import static io.octavo.s3tests.harness.Content.MIB;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.Backups;
import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class DedupClusterTest {
    @Test
    void chunksAreSharedAndFreedThroughSplitsAndTheDeathOfANode(@TempDir Path root) throws IOException {
        try (Cluster cluster = new Cluster(root, "--split-size", "16KiB")) {
            List<Node> nodes = cluster.found(3, 1);
            Node owner = nodes.stream()
                    .filter(cluster.awaitHealthy()::runsObjects)
                    .findFirst()
                    .orElseThrow();
            List<Node> others = cluster.others(owner);
            TestBucket here = TestBucket.create(others.getFirst().server().s3(), "dedup");
            TestBucket there = new TestBucket(others.getLast().server().s3(), here.name());
            owner.server().octavo("bucket", "set", here.name(), "--dedup", "on").output();
            byte[] first = Content.random(1, 20 * MIB);
            Backups.upload(here, "first", first);
            others.getFirst()
                    .server()
                    .await(status -> status.json().get("tablets").size() > 3);
            ClusterStatus status = cluster.awaitHealthy();

            owner.kill();
            cluster.await(others.getLast(), "the tablets have moved", now -> now.hasMoved(status.tabletsOf(owner)));
            byte[] second = Backups.next(first, 2);
            Backups.upload(there, "second", second);

            Server server = others.getLast().server();
            Callable<Long> stored = () -> new Admin(server.endpoint(), server.admin())
                    .call("bucket/show", Map.of("bucket", here.name()))
                    .get("storedBytes")
                    .asLong();
            await().atMost(ChildProcess.PATIENCE).until(stored, bytes -> bytes < 23 * MIB);
            there.assertHolds("first", first);
            here.delete("first");
            await().atMost(ChildProcess.PATIENCE).until(stored, bytes -> bytes == second.length);
            here.assertHolds("second", second);
            there.delete("second");
            await().atMost(ChildProcess.PATIENCE).until(stored, bytes -> bytes == 0);
        }
    }
}

package io.octavo.s3tests.cluster;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestLog;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.nodes.Cluster;
import io.octavo.s3tests.nodes.ClusterStatus;
import io.octavo.s3tests.nodes.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.model.CompletedPart;

@Tag("long")
class VerifiedClusterTest {
    @Test
    void uploadsAndAppendsAreHashedAndProvenThoughTheNodeOfTheirTabletDies(@TempDir Path root, @TempDir Path downloads)
            throws IOException {
        try (Cluster cluster = new Cluster(root)) {
            List<Node> nodes = cluster.found(3, 1);
            ClusterStatus status = cluster.awaitHealthy();
            Node owner = nodes.stream().filter(status::runsObjects).findFirst().orElseThrow();
            List<Node> others = cluster.others(owner);
            TestBucket bucket = TestBucket.create(others.getFirst().server().s3(), "verified");
            owner.server()
                    .octavo("bucket", "set", bucket.name(), "--verified", "on")
                    .output();
            byte[] bytes = Content.random(1, 6 * Content.MIB);
            bucket.put("whole", bytes);
            TestUpload upload = bucket.startUpload("parts");
            CompletedPart part = upload.put(1, bytes);

            TestLog log = new TestLog("log");
            List<TestBucket> doors =
                    List.of(bucket, new TestBucket(others.getLast().server().s3(), bucket.name()));
            IntStream.range(0, 100).forEach(n -> log.append(doors.get(n % 2), n == 50 ? 100_000 : 300));

            upload.complete(part);
            owner.kill();

            cluster.await(others.getLast(), "the tablets have moved", now -> now.hasMoved(status.tabletsOf(owner)));
            IntStream.range(0, 10).forEach(n -> log.append(doors.get(n % 2), 300));
            Map<String, byte[]> objects = Map.of("whole", bytes, "parts", bytes, "log", log.bytes());
            for (String key : objects.keySet()) {
                String hash = bucket.put("twin", objects.get(key))
                        .sdkHttpResponse()
                        .firstMatchingHeader("x-octavo-blake3")
                        .orElseThrow();
                Command.octavo(downloads)
                        .arguments("get", others.getLast().endpoint().uri() + bucket.path(key), "--hash", hash)
                        .variable("AWS_ACCESS_KEY_ID", owner.endpoint().key().accessKeyId())
                        .variable(
                                "AWS_SECRET_ACCESS_KEY", owner.endpoint().key().secretAccessKey())
                        .run()
                        .output();
                Content.assertSameBytes(Files.readAllBytes(downloads.resolve(key)), objects.get(key));
            }
        }
    }
}

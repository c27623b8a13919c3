package io.octavo.s3tests.nodes;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.model.CompletedPart;

@Tag("long")
class VerifiedClusterTest {
    @Test
    void anUploadIsHashedAndProvenThoughTheNodeOfItsTabletDies(@TempDir Path root, @TempDir Path downloads)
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
            String hash = bucket.put("whole", bytes)
                    .sdkHttpResponse()
                    .firstMatchingHeader("x-octavo-blake3")
                    .orElseThrow();
            assertThat(hash).hasSize(64);
            TestUpload upload = bucket.startUpload("parts");
            CompletedPart part = upload.put(1, bytes);

            upload.complete(part);
            owner.kill();

            cluster.await(others.getLast(), "the tablets have moved", now -> now.hasMoved(status.tabletsOf(owner)));
            for (String key : List.of("whole", "parts")) {
                Command.octavo(downloads)
                        .arguments("get", others.getLast().endpoint().uri() + bucket.path(key), "--hash", hash)
                        .variable("AWS_ACCESS_KEY_ID", owner.endpoint().key().accessKeyId())
                        .variable(
                                "AWS_SECRET_ACCESS_KEY", owner.endpoint().key().secretAccessKey())
                        .run()
                        .output();
                Content.assertSameBytes(Files.readAllBytes(downloads.resolve(key)), bytes);
            }
        }
    }
}

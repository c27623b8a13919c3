package io.octavo.s3tests.cluster;

import static io.octavo.s3tests.cluster.Stock.patiently;
import static io.octavo.s3tests.harness.Content.KIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Refusals;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.linearizability.Workload;
import io.octavo.s3tests.nodes.ClusterStatus;
import io.octavo.s3tests.nodes.Node;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.S3Exception;

@Tag("long")
class SplittingTest extends OwnClusterTest {
    private static final int BATCH = 200;
    private static final int WRITERS = 8;

    @Test
    void oneBusyBucketSpreadsOverAllNodes() throws IOException {
        List<Node> nodes = found("--split-load", 20);
        try (Workload workload = workloadThrough(nodes, 64, 1)) {
            cluster.await(
                    nodes.getFirst(),
                    "every node runs objects",
                    status -> nodes.stream().allMatch(status::runsObjects));
            nodes.forEach(node -> workload.awaitAnswers(node.name(), 100));
            workload.assertLinearizable(nodes.getFirst().endpoint());
        }
    }

    @Test
    void aQuotaIsExactOverSplitTablets() throws IOException {
        List<Node> nodes = found("--split-size", "64KiB");
        Admin admin =
                new Admin(nodes.getFirst().endpoint(), nodes.getFirst().server().admin());
        try (Doors doors = Doors.create(nodes)) {
            int fillers = fillUntilSplit(doors).size();
            int size = 100 * KIB;
            long quota = fillers + 10L * size;
            admin.call("bucket/quota", Map.of("bucket", doors.bucketName(), "bytes", quota));

            IntConsumer put = index -> doors.number(index).put(scattered(-1 - index), new byte[size]);
            List<Integer> statuses = Race.run(32, put);
            assertThat(statuses).isSubsetOf(200, 403, 503);
            assertThat(Collections.frequency(statuses, 200)).isLessThanOrEqualTo(10);
            // What room the race has left is found by later writers, whichever tablet they go to.
            IntStream.range(32, 48)
                    .forEach(index -> patiently(() -> {
                        try {
                            put.accept(index);
                        } catch (S3Exception error) {
                            if (!"QuotaExceeded".equals(error.awsErrorDetails().errorCode())) {
                                throw error;
                            }
                        }
                    }));
            patiently(() -> assertThat(doors.number(1).keys()).hasSize(fillers + 10));
            assertThat(admin.call("bucket/show", Map.of("bucket", doors.bucketName()))
                            .get("bytes")
                            .asLong())
                    .isEqualTo(quota);
        }
    }

    @Test
    void listingsCopiesAndUploadsCrossSplits() throws IOException {
        List<Node> nodes = found("--split-size", "64KiB");
        try (Doors doors = Doors.create(nodes)) {
            byte[] bytes = Content.random(1, Content.UPLOAD_PART);
            TestBucket bucket = doors.number(0);
            patiently(() -> bucket.put("0-first", bytes));
            TestUpload upload = new TestBucket(nodes.getLast().server().s3(), bucket.name()).startUpload("z-in-parts");
            CompletedPart early = upload.put(1, bytes);

            SortedSet<String> keys = fillUntilSplit(doors);
            patiently(() -> bucket.copy("0-first", "z-copy", _ -> {}));
            patiently(() -> upload.complete(early, upload.copy(2, "0-first", _ -> {})));
            patiently(() -> bucket.delete("0-first"));
            keys.addAll(List.of("z-copy", "z-in-parts"));

            // A restart forgets every temporary tag, and "healthy" then takes a sweep, which collects what has no
            // other.
            for (Node node : nodes) {
                node.kill();
            }
            cluster.start(nodes);
            cluster.awaitHealthy();
            for (Node node : nodes) {
                patiently(() -> assertThat(doors.at(node).keys()).containsExactlyElementsOf(keys));
                patiently(() -> doors.at(node).assertHolds("z-copy", bytes));
                patiently(() -> doors.at(node).assertHolds("z-in-parts", Content.concat(bytes, bytes)));
            }
            Refusals.assertRefused(
                    409,
                    "BucketNotEmpty",
                    () -> patiently(() -> bucket.s3().deleteBucket(b -> b.bucket(bucket.name()))));
        }
    }

    private List<Node> found(Object... flags) throws IOException {
        List<Node> nodes = new ArrayList<>();
        for (int index = 0; index < 4; index++) {
            nodes.add(cluster.newNode(2, flags));
        }
        cluster.found(nodes);
        return nodes;
    }

    /** Writes objects of one byte until they lie in four tablets, and returns their keys. */
    private SortedSet<String> fillUntilSplit(Doors doors) throws IOException {
        SortedSet<String> keys = new ConcurrentSkipListSet<>();
        Predicate<ClusterStatus> isSplit = status -> status.tablets().stream()
                        .filter(ClusterStatus.Tablet::holdsObjects)
                        .count()
                >= 4;
        while (keys.size() < 20 * BATCH && !isSplit.test(cluster.status(cluster.witness()))) {
            int first = keys.size();
            List<Integer> statuses = Race.run(WRITERS, writer -> {
                for (int index = writer; index < BATCH; index += WRITERS) {
                    String key = scattered(first + index);
                    patiently(() -> doors.number(writer).put(key, new byte[1]));
                    keys.add(key);
                }
            });
            assertThat(statuses).containsOnly(200);
        }
        cluster.await(cluster.witness(), "four tablets hold objects", isSplit);
        return keys;
    }

    /** A long key, anywhere between "1" and "2", that does not compress. */
    private static String scattered(int seed) {
        return "1" + HexFormat.of().formatHex(Content.random(seed, 100));
    }
}

package io.octavo.s3tests.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.nodes.Node;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** One bucket as it is reached through each of some nodes, by clients that never retry. */
final class Doors implements AutoCloseable {
    private final List<Node> nodes;
    private final List<TestBucket> buckets;

    Doors(List<Node> nodes, String bucketName, UnaryOperator<Endpoint> identity) {
        this.nodes = nodes;
        buckets = nodes.stream()
                .map(node -> new TestBucket(identity.apply(node.endpoint()).clientWithoutRetries(), bucketName))
                .toList();
    }

    /** To a new bucket, as root. */
    static Doors create(List<Node> nodes) {
        Doors doors = new Doors(nodes, "test-" + UUID.randomUUID(), root -> root);
        Stock.patiently(() -> TestBucket.create(doors.number(0).s3(), doors.bucketName()));
        return doors;
    }

    String bucketName() {
        return number(0).name();
    }

    /** Counts round and round the nodes. */
    TestBucket number(int index) {
        return buckets.get(index % buckets.size());
    }

    TestBucket at(Node node) {
        return buckets.get(nodes.indexOf(node));
    }

    /** Checks the first answer of each node that is not a 503. */
    void assertEachAnswers(int expected, Consumer<TestBucket> request) {
        for (Node node : nodes) {
            int status = await().pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(100))
                    .pollInSameThread()
                    .atMost(ChildProcess.PATIENCE)
                    .until(() -> Race.statusOf(() -> request.accept(at(node))), answer -> answer != 503);
            assertThat(status).as("the answer of %s", node).isEqualTo(expected);
        }
    }

    @Override
    public void close() {
        buckets.forEach(bucket -> bucket.s3().close());
    }
}

package io.octavo.s3tests.cluster;

import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.nodes.Node;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** A bucket whose contents the test knows. Its requests wait out a 503 or a broken connection, but no wrong answer. */
final class Stock {
    private static final List<Integer> SIZES = List.of(100, 16 * KIB + 1, 300_001);

    private final String bucketName;
    private final Map<String, Integer> sizes = new TreeMap<>();

    private Stock(String bucketName) {
        this.bucketName = bucketName;
    }

    static Stock create(Node node) {
        Stock stock = new Stock("stock-" + UUID.randomUUID());
        stock.through(node, bucket -> {
            patiently(() -> TestBucket.create(bucket.s3(), bucket.name()));
            stock.put(bucket, 4 * MIB + 1);
        });
        stock.addThrough(node);
        return stock;
    }

    static void patiently(Runnable request) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(100))
                .pollInSameThread()
                .atMost(ChildProcess.PATIENCE)
                .ignoreExceptionsMatching(failure -> failure instanceof SdkClientException
                        || (failure instanceof S3Exception error && error.statusCode() == 503))
                .until(() -> {
                    request.run();
                    return true;
                });
    }

    /** Writes a new object of each size that is stored differently. */
    void addThrough(Node node) {
        through(node, bucket -> SIZES.forEach(size -> put(bucket, size)));
    }

    void assertWholeThrough(Node node) {
        through(node, bucket -> {
            sizes.keySet().forEach(key -> patiently(() -> bucket.assertHolds(key, content(key))));
            patiently(() -> assertThat(bucket.keys()).containsExactlyElementsOf(sizes.keySet()));
        });
    }

    /** Writes through each of the nodes, and then reads everything through each. */
    void assertServedBy(List<Node> nodes) {
        nodes.forEach(this::addThrough);
        nodes.forEach(this::assertWholeThrough);
    }

    private void put(TestBucket bucket, int size) {
        String key = "object-" + sizes.size();
        sizes.put(key, size);
        patiently(() -> bucket.put(key, content(key)));
    }

    private byte[] content(String key) {
        return Content.random(key.hashCode(), sizes.get(key));
    }

    private void through(Node node, Consumer<TestBucket> requests) {
        try (S3Client s3 = node.endpoint().clientWithoutRetries()) {
            requests.accept(new TestBucket(s3, bucketName));
        }
    }
}

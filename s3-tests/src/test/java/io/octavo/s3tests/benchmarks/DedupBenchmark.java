package io.octavo.s3tests.benchmarks;

import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Backups;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** What deduplication saves on backups, whether the space comes back, and what it costs data that is all new. */
class DedupBenchmark {
    private static final int BACKUPS = 5;
    private static final int CLIENTS = 4;
    private static final int OBJECT_BYTES = 32 * MIB;
    private static final int ROUNDS = 5;

    @TempDir
    Path folder;

    @Test
    void fiveBackupsCostLittleMoreThanOneAndGiveItBack() throws IOException {
        try (Server server = Server.start(Store.create(folder, 8).serve().optimizing())) {
            TestBucket bucket = deduplicated(server);
            byte[] backup = Content.random(1, 300 * MIB);
            Backups.upload(bucket, "backup-1", backup);
            long one = server.report().usedBytes();
            for (int number = 2; number <= BACKUPS; number++) {
                backup = Backups.next(backup, number);
                Backups.upload(bucket, "backup-" + number, backup);
            }
            long all = server.report().usedBytes();
            System.out.printf(
                    "on the disks: one backup %d MiB, all %d MiB, %.3f x%n", one / MIB, all / MIB, (double) all / one);
            System.out.print(server.octavo("bucket", "show", bucket.name()).output());
            assertThat(all).isLessThan(one * 16 / 10);
            assertThat(bucket.get("backup-" + BACKUPS, b -> b.range("bytes=-" + 20 * MIB))
                            .asByteArrayUnsafe())
                    .isEqualTo(Arrays.copyOfRange(backup, backup.length - 20 * MIB, backup.length));

            long startNanos = System.nanoTime();
            bucket.keys().forEach(bucket::delete);
            long left = server.await(status -> status.usedBytes() < one / 20).usedBytes();
            System.out.printf(
                    "%d MiB are left %.0f s after the deletion%n", left / MIB, (System.nanoTime() - startNanos) / 1e9);
        }
    }

    @Test
    void newDataGoesInAtLeastHalfAsFast() throws IOException {
        try (Server server = Server.start(Store.create(folder, 8).serve().optimizing())) {
            assertThat(putRatio(server, deduplicated(server))).isGreaterThan(0.5);
        }
    }

    /** A small limit splits the index as some hundred GiB of chunks would. It is lifted for the measurement. */
    @Test
    void newDataGoesIntoAnIndexOfManyTablets() throws IOException {
        Store store = Store.create(folder, 8);
        try (Server server = Server.start(store.serve().arguments("--split-size", "16KiB"))) {
            deduplicated(server).put("first", Content.random(1, 28 * MIB));
            server.await(status -> status.json().get("tablets").size() > 8);
        }
        try (Server server = Server.start(store.serve().optimizing())) {
            double ratio = putRatio(server, new TestBucket(server.s3(), "dedup"));
            System.out.printf(
                    "%.2f x with %d tablets%n",
                    ratio, server.report().json().get("tablets").size() - 1);
            assertThat(ratio).isGreaterThan(0.5);
        }
    }

    /** The two buckets take turns, after rounds that warm up. Presigned URLs keep the clients cheap. */
    private static double putRatio(Server server, TestBucket deduplicated) {
        try (S3Presigner presigner = server.endpoint().presigner().build();
                HttpClient http = HttpClient.newBuilder()
                        .version(HttpClient.Version.HTTP_1_1)
                        .build()) {
            Map<String, List<Double>> rates = new TreeMap<>();
            List<TestBucket> buckets = List.of(TestBucket.create(server.s3(), "plain"), deduplicated);
            for (int round = -2; round < ROUNDS; round++) {
                for (TestBucket bucket : buckets) {
                    List<HttpRequest> puts = new ArrayList<>();
                    List<HttpRequest> gets = new ArrayList<>();
                    for (int client = 0; client < CLIENTS; client++) {
                        String key = round + "-" + client;
                        Duration lifetime = Duration.ofHours(1);
                        puts.add(to(presigner
                                        .presignPutObject(url -> url.signatureDuration(lifetime)
                                                .putObjectRequest(b ->
                                                        b.bucket(bucket.name()).key(key)))
                                        .url())
                                .PUT(HttpRequest.BodyPublishers.ofByteArray(
                                        Content.random(key.hashCode(), OBJECT_BYTES)))
                                .build());
                        gets.add(to(presigner
                                        .presignGetObject(url -> url.signatureDuration(lifetime)
                                                .getObjectRequest(b ->
                                                        b.bucket(bucket.name()).key(key)))
                                        .url())
                                .build());
                    }
                    rates.computeIfAbsent("put " + bucket.name(), _ -> new ArrayList<>())
                            .add(rate(http, puts));
                    rates.computeIfAbsent("get " + bucket.name(), _ -> new ArrayList<>())
                            .add(rate(http, gets));
                }
            }
            rates.forEach((name, all) -> System.out.printf(
                    "%s: %.0f MiB/s, of %s%n",
                    name, median(all), all.stream().map(Math::round).toList()));
            return median(rates.get("put dedup")) / median(rates.get("put plain"));
        }
    }

    private static HttpRequest.Builder to(URL url) {
        return HttpRequest.newBuilder(URI.create(url.toString()));
    }

    private static double rate(HttpClient http, List<HttpRequest> requests) {
        long startNanos = System.nanoTime();
        requests.stream()
                .map(request -> http.sendAsync(request, HttpResponse.BodyHandlers.discarding()))
                .toList()
                .forEach(response -> assertThat(response.join().statusCode()).isEqualTo(200));
        return 1e9 * requests.size() * OBJECT_BYTES / MIB / (System.nanoTime() - startNanos);
    }

    private static double median(List<Double> rates) {
        return rates.stream().skip(rates.size() - ROUNDS).sorted().toList().get(ROUNDS / 2);
    }

    private static TestBucket deduplicated(Server server) throws IOException {
        TestBucket bucket = TestBucket.create(server.s3(), "dedup");
        server.octavo("bucket", "set", bucket.name(), "--dedup", "on").output();
        return bucket;
    }
}

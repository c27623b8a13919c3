package io.octavo.s3tests.benchmarks;

import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Server;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Four clients that each get and put objects of 1 MiB in turn, by presigned URLs, so that they cost little themselves. */
final class Load implements AutoCloseable {
    private static final int CLIENTS = 4;
    private static final int KEYS = 16;

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    private final AtomicLong requests = new AtomicLong();
    private final List<CompletableFuture<Void>> clients = new ArrayList<>();
    private volatile boolean stopping;

    Load(Server server, String bucket) {
        try (S3Presigner presigner = server.endpoint().presigner().build()) {
            for (int client = 0; client < CLIENTS; client++) {
                List<HttpRequest> round = new ArrayList<>();
                for (int index = 0; index < KEYS; index++) {
                    round.addAll(putAndGet(presigner, bucket, "load-" + client + "-" + index));
                }
                clients.add(CompletableFuture.runAsync(() -> repeat(round), threads));
            }
        }
    }

    /** Requests a second while something else is going on. */
    double rateDuring(Runnable event) {
        long before = requests.get();
        long startNanos = System.nanoTime();
        event.run();
        return (requests.get() - before) * 1e9 / (System.nanoTime() - startNanos);
    }

    /** Fails if any request did. */
    @Override
    public void close() {
        stopping = true;
        threads.close();
        http.close();
        clients.forEach(CompletableFuture::join);
    }

    private void repeat(List<HttpRequest> round) {
        for (int turn = 0; !stopping; turn++) {
            HttpResponse<Void> response = http.sendAsync(
                            round.get(turn % round.size()), HttpResponse.BodyHandlers.discarding())
                    .join();
            assertThat(response.statusCode()).isEqualTo(200);
            requests.incrementAndGet();
        }
    }

    private static List<HttpRequest> putAndGet(S3Presigner presigner, String bucket, String key) {
        Duration lifetime = Duration.ofHours(1);
        URL put = presigner
                .presignPutObject(url -> url.signatureDuration(lifetime)
                        .putObjectRequest(object -> object.bucket(bucket).key(key)))
                .url();
        URL get = presigner
                .presignGetObject(url -> url.signatureDuration(lifetime)
                        .getObjectRequest(object -> object.bucket(bucket).key(key)))
                .url();
        return List.of(
                HttpRequest.newBuilder(URI.create(put.toString()))
                        .PUT(HttpRequest.BodyPublishers.ofByteArray(Content.random(key.hashCode(), MIB)))
                        .build(),
                HttpRequest.newBuilder(URI.create(get.toString())).build());
    }
}

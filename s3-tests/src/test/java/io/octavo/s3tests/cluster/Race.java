package io.octavo.s3tests.cluster;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Sends requests at the same moment. */
final class Race {
    private Race() {}

    /** The HTTP status of each, with 200 for any success. */
    static List<Integer> run(int racers, IntConsumer request) {
        Phaser start = new Phaser(racers);
        try (ExecutorService threads = Executors.newFixedThreadPool(racers)) {
            List<CompletableFuture<Integer>> statuses = IntStream.range(0, racers)
                    .mapToObj(racer -> CompletableFuture.supplyAsync(
                            () -> {
                                start.arriveAndAwaitAdvance();
                                return statusOf(() -> request.accept(racer));
                            },
                            threads))
                    .toList();
            return statuses.stream().map(CompletableFuture::join).toList();
        }
    }

    static int statusOf(Runnable request) {
        try {
            request.run();
            return 200;
        } catch (S3Exception error) {
            return error.statusCode();
        }
    }
}

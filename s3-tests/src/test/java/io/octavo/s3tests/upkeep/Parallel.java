package io.octavo.s3tests.upkeep;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Works as a client with eight connections does. */
final class Parallel {
    private Parallel() {}

    static void inParallel(IntStream indexes, IntConsumer action) {
        try (ExecutorService threads = Executors.newFixedThreadPool(8)) {
            indexes.mapToObj(index -> CompletableFuture.runAsync(() -> action.accept(index), threads))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
    }
}

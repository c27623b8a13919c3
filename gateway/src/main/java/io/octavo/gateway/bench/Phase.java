package io.octavo.gateway.bench;

import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.ProgressBar;
import io.octavo.gateway.remote.RemoteException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One kind of request, which each client repeats as soon as its last has been answered. Nothing is retried. */
final class Phase {
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(100);

    /** Sends the request of this number, counted from 0, and waits for the whole answer. */
    interface Step {
        void run(long number) throws IOException;
    }

    private final String operation;
    private final long objectBytes;
    private final int clients;
    private final Latencies latencies = new Latencies();
    private final LongAdder errors = new LongAdder();
    private final AtomicLong next = new AtomicLong();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    Phase(String operation, long objectBytes, int clients) {
        this.operation = operation;
        this.objectBytes = objectBytes;
        this.clients = clients;
    }

    /** Ends with the count, the time, or the first failure that is not transient, once no request is under way. */
    Measure run(Step step, long countMax, Duration timeMax, BooleanSupplier stopped, ProgressBar bar)
            throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        BooleanSupplier goesOn = () ->
                failure.get() == null && !stopped.getAsBoolean() && System.nanoTime() - startNanos < timeMax.toNanos();
        List<Thread> threads = IntStream.range(0, clients)
                .mapToObj(_ -> Thread.startVirtualThread(() -> repeat(step, countMax, goesOn)))
                .toList();
        for (Thread thread : threads) {
            while (!thread.join(LOOK_INTERVAL)) {
                double share = Math.max(
                        (double) (System.nanoTime() - startNanos) / timeMax.toNanos(), (double) next.get() / countMax);
                bar.show(share, operation + " " + new ByteSize(objectBytes));
            }
        }
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        switch (failure.get()) {
            case null -> {}
            case IOException refusal -> throw refusal;
            case Exception bug -> throw new IllegalStateException(bug);
        }
        long requests = latencies.count();
        return new Measure(
                operation,
                objectBytes,
                clients,
                seconds,
                requests,
                errors.sum(),
                requests / seconds,
                operation.equals("delete") ? 0 : requests / seconds * objectBytes,
                latencies.millis(0.5),
                latencies.millis(0.99),
                latencies.millis(1));
    }

    private void repeat(Step step, long countMax, BooleanSupplier goesOn) {
        while (goesOn.getAsBoolean()) {
            long number = next.getAndIncrement();
            if (number >= countMax) {
                return;
            }
            long startNanos = System.nanoTime();
            try {
                step.run(number);
                latencies.add(System.nanoTime() - startNanos);
            } catch (IOException | RuntimeException e) {
                if (e instanceof RemoteException refusal && refusal.isTransient()) {
                    errors.increment();
                } else {
                    failure.compareAndSet(null, e);
                }
            }
        }
    }
}

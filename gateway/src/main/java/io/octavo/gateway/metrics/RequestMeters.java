package io.octavo.gateway.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.distribution.CountAtBucket;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Counts and times S3 requests. A request costs two map lookups and a few additions; an operation's meters appear with its first. */
public final class RequestMeters {
    private record OperationMeters(Timer duration, Map<Integer, Counter> byStatus) {}

    private final MeterRegistry registry;
    private final Map<String, OperationMeters> operations = new ConcurrentHashMap<>();
    private final LongAdder inFlight = new LongAdder();
    private final LongAdder receivedBytes = new LongAdder();
    private final LongAdder sentBytes = new LongAdder();

    private final @Nullable AccessLog accessLog;

    RequestMeters(MeterRegistry registry, @Nullable AccessLog accessLog) {
        this.accessLog = accessLog;
        this.registry = registry;
        Gauge.builder("octavo.requests.in.flight", inFlight, LongAdder::sum)
                .description("S3 requests that are being answered")
                .register(registry);
        FunctionCounter.builder("octavo.received.bytes", receivedBytes, LongAdder::sum)
                .description("Bytes of the bodies of S3 requests")
                .register(registry);
        FunctionCounter.builder("octavo.sent.bytes", sentBytes, LongAdder::sum)
                .description("Bytes of the bodies of S3 responses")
                .register(registry);
    }

    /** The caller must end the trace. */
    public RequestTrace begin(String requestId, InetAddress client) {
        inFlight.increment();
        return new RequestTrace(this, requestId, client);
    }

    /** The totals of all operations since the start. */
    public Traffic traffic() {
        long requests = 0;
        long failures = 0;
        long[] within = new long[Traffic.LATENCY_BOUNDS.size()];
        for (OperationMeters meters : operations.values()) {
            HistogramSnapshot durations = meters.duration.takeSnapshot();
            requests += durations.count();
            CountAtBucket[] buckets = durations.histogramCounts();
            for (int index = 0; index < within.length; index++) {
                within[index] += (long) buckets[index].count();
            }
            for (Map.Entry<Integer, Counter> status : meters.byStatus.entrySet()) {
                failures += status.getKey() >= 500 ? (long) status.getValue().count() : 0;
            }
        }
        return new Traffic(
                requests,
                failures,
                receivedBytes.sum(),
                sentBytes.sum(),
                LongStream.of(within).boxed().toList());
    }

    @Nullable
    AccessLog accessLog() {
        return accessLog;
    }

    void received(int bytes) {
        receivedBytes.add(bytes);
    }

    void sent(int bytes) {
        sentBytes.add(bytes);
    }

    void ended(String operation, int status, long nanos) {
        inFlight.decrement();
        OperationMeters meters = operations.get(operation);
        if (meters == null) {
            meters = operations.computeIfAbsent(operation, this::register);
        }
        Counter answers = meters.byStatus.get(status);
        if (answers == null) {
            answers = meters.byStatus.computeIfAbsent(status, _ -> register(operation, status));
        }
        answers.increment();
        meters.duration.record(nanos, TimeUnit.NANOSECONDS);
    }

    private OperationMeters register(String operation) {
        return new OperationMeters(
                Timer.builder("octavo.request.duration")
                        .description("From the head of an S3 request to the last byte of its answer")
                        .tag("operation", operation)
                        .serviceLevelObjectives(Traffic.LATENCY_BOUNDS.toArray(Duration[]::new))
                        .register(registry),
                new ConcurrentHashMap<>());
    }

    private Counter register(String operation, int status) {
        return Counter.builder("octavo.requests")
                .description("S3 requests that have ended")
                .tags("operation", operation, "status", Integer.toString(status))
                .register(registry);
    }
}

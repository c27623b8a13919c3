package io.octavo.gateway.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.octavo.cluster.node.Node;
import io.octavo.storage.bytes.Bytes;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The meters of one process. No label's value comes from a client, so the number of series is bounded. */
public final class Metrics implements AutoCloseable {
    public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    /** From the jar's manifest. */
    public static final String VERSION =
            Objects.requireNonNullElse(Metrics.class.getPackage().getImplementationVersion(), "unpackaged");

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final @Nullable AccessLog accessLog;
    private final RequestMeters requests;
    private final StoreMeters store = new StoreMeters(new Readings(registry));
    private volatile @Nullable Node node;

    public Metrics() {
        this(null);
    }

    /** Closing this closes the log. */
    public Metrics(@Nullable AccessLog accessLog) {
        this.accessLog = accessLog;
        requests = new RequestMeters(registry, accessLog);
        long startSeconds = Instant.now().getEpochSecond();
        Runtime runtime = Runtime.getRuntime();
        Gauge.builder("octavo.start.timestamp.seconds", () -> startSeconds)
                .description("When the process started")
                .tag("version", VERSION)
                .register(registry);
        Gauge.builder("octavo.heap.used.bytes", () -> runtime.totalMemory() - runtime.freeMemory())
                .description("The heap in use, with its garbage")
                .register(registry);
        Gauge.builder("octavo.heap.limit.bytes", runtime::maxMemory)
                .description("The most that the heap may hold")
                .register(registry);
        if (accessLog != null) {
            FunctionCounter.builder("octavo.access.log.dropped", accessLog, AccessLog::dropped)
                    .description("Lines that the access log lacks")
                    .register(registry);
        }
    }

    public RequestMeters requests() {
        return requests;
    }

    /** Null once the node is about to close. */
    public void watchNode(@Nullable Node running) {
        node = running;
    }

    public void watchCertificate(Supplier<Instant> expiry) {
        Gauge.builder(
                        "octavo.certificate.expiry.timestamp.seconds",
                        () -> expiry.get().getEpochSecond())
                .description("When the certificate that is being served expires")
                .register(registry);
    }

    /** Everything, in Prometheus's text format. Blocks as the node's status does. */
    public synchronized Bytes scrape() {
        store.read(node);
        return Bytes.utf8(registry.scrape());
    }

    @Override
    public void close() {
        if (accessLog != null) {
            accessLog.close();
        }
    }
}

package io.octavo.gateway.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.octavo.storage.bytes.Bytes;

/** The meters of one process. No label's value comes from a client, so the number of series is bounded. */
public final class Metrics {
    public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final RequestMeters requests = new RequestMeters(registry);

    public MeterRegistry registry() {
        return registry;
    }

    public RequestMeters requests() {
        return requests;
    }

    /** Everything, in Prometheus's text format. */
    public Bytes scrape() {
        return Bytes.utf8(registry.scrape());
    }
}

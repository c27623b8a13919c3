package io.octavo.gateway.metrics;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Meters whose values are all taken together, before a scrape. For one thread at a time, with that scrape. */
final class Readings {
    private record Series(String name, Tags tags) {}

    private final MeterRegistry registry;
    private final Map<Series, Meter> meters = new HashMap<>();
    private final Map<Series, Double> values = new ConcurrentHashMap<>();

    Readings(MeterRegistry registry) {
        this.registry = registry;
    }

    /** A series that is not read again goes, as that of a disk which has been removed must. */
    void replace(Runnable reader) {
        values.clear();
        try {
            reader.run();
        } finally {
            for (Series series : List.copyOf(meters.keySet())) {
                if (!values.containsKey(series)) {
                    registry.remove(requireNonNull(meters.remove(series)));
                }
            }
        }
    }

    void gauge(String name, String description, Number value, String... tags) {
        meters.computeIfAbsent(
                note(name, value, tags),
                series -> Gauge.builder(series.name, values, all -> all.getOrDefault(series, Double.NaN))
                        .description(description)
                        .tags(tags)
                        .register(registry));
    }

    void flag(String name, String description, boolean value, String... tags) {
        gauge(name, description, value ? 1 : 0, tags);
    }

    void counter(String name, String description, Number total, String... tags) {
        meters.computeIfAbsent(
                note(name, total, tags),
                series -> FunctionCounter.builder(series.name, values, all -> all.getOrDefault(series, 0.0))
                        .description(description)
                        .tags(tags)
                        .register(registry));
    }

    private Series note(String name, Number value, String[] tags) {
        Series series = new Series("octavo." + name, Tags.of(tags));
        values.put(series, value.doubleValue());
        return series;
    }
}

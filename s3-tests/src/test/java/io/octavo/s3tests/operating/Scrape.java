package io.octavo.s3tests.operating;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Server;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One answer of {@code /metrics}. */
record Scrape(List<Sample> samples) {
    private static final Pattern LINE = Pattern.compile("(\\w+)(?:\\{(.*)})? (\\S+)");
    private static final Pattern LABEL = Pattern.compile("(\\w+)=\"([^\"]*)\"");

    record Sample(String name, Map<String, String> labels, double value) {}

    static Scrape of(Server server) throws IOException {
        try (InputStream text = server.admin().resolve("/metrics").toURL().openStream()) {
            return new Scrape(new String(text.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(Scrape::parse)
                    .toList());
        }
    }

    /** The sum of the series that have these labels, given as {@code name=value}. */
    double sum(String name, String... labels) {
        return named(name)
                .filter(sample -> Stream.of(labels)
                        .map(label -> label.split("=", 2))
                        .allMatch(label -> label[1].equals(sample.labels.get(label[0]))))
                .mapToDouble(Sample::value)
                .sum();
    }

    Stream<Sample> named(String name) {
        return samples.stream().filter(sample -> sample.name.equals(name));
    }

    private static Sample parse(String line) {
        Matcher sample = LINE.matcher(line);
        assertThat(sample.matches()).as(line).isTrue();
        Map<String, String> labels = LABEL.matcher(String.valueOf(sample.group(2)))
                .results()
                .collect(Collectors.toMap(label -> label.group(1), label -> label.group(2)));
        return new Sample(sample.group(1), labels, Double.parseDouble(sample.group(3)));
    }
}

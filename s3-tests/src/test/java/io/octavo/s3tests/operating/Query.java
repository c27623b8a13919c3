package io.octavo.s3tests.operating;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Checks the names in a PromQL expression against what a server really shows. */
final class Query {
    private static final Pattern SELECTOR = Pattern.compile("(octavo_\\w+)(?:\\{([^}]*)})?");
    private static final Pattern MATCHER = Pattern.compile("(\\w+)(=~|!~|!=|=)\"([^\"]*)\"");
    private static final Pattern USE = Pattern.compile("\\bby \\(([^)]*)\\)|\\{\\{ ?(?:\\$labels\\.)?(\\w+) ?}}");

    /** Prometheus adds these. */
    private static final Set<String> TARGET_LABELS = Set.of("job", "instance");

    private Query() {}

    /** The labels that the caption quotes are checked too. */
    static List<String> mistakes(String expression, String caption, Scrape scrape) {
        List<String> mistakes = new ArrayList<>();
        Set<String> labels = new HashSet<>(TARGET_LABELS);
        for (MatchResult selector : SELECTOR.matcher(expression).results().toList()) {
            List<Scrape.Sample> series = scrape.named(selector.group(1)).toList();
            if (series.isEmpty()) {
                mistakes.add("no metric " + selector.group(1));
            }
            series.forEach(sample -> labels.addAll(sample.labels().keySet()));
            MATCHER.matcher(String.valueOf(selector.group(2)))
                    .results()
                    .filter(matcher -> !TARGET_LABELS.contains(matcher.group(1)) && !selects(matcher, series))
                    .forEach(matcher -> mistakes.add("no series " + matcher.group()));
        }
        USE.matcher(expression + " " + caption)
                .results()
                .flatMap(use -> Stream.of(
                        Objects.requireNonNullElse(use.group(1), use.group(2)).split(", ?", -1)))
                .filter(label -> !labels.contains(label))
                .forEach(label -> mistakes.add("no label " + label));
        return mistakes;
    }

    /** Each alternative of a pattern must be a value that occurs. */
    private static boolean selects(MatchResult matcher, List<Scrape.Sample> series) {
        return Stream.of(matcher.group(3).split("\\|", -1))
                .allMatch(pattern -> series.stream()
                        .anyMatch(sample -> sample.labels()
                                .getOrDefault(matcher.group(1), "")
                                .matches(pattern)));
    }
}

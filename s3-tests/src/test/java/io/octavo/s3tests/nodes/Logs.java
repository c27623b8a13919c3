package io.octavo.s3tests.nodes;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** What the nodes of a cluster have logged, and what was done to them, as one account in the order of time. */
final class Logs {
    private static final Pattern ENTRY_START = Pattern.compile("(?m)^(?=\\d{4}-\\d\\d-\\d\\dT)");
    private static final Pattern ERROR =
            Pattern.compile("(?m)^\\S+Z ERROR |^Exception in thread |java\\.lang\\.OutOfMemoryError");
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSX").withZone(ZoneOffset.UTC);

    private record Entry(String node, String text) {
        @Override
        public String toString() {
            return "%-7s %s".formatted(node, text.stripTrailing());
        }
    }

    private final List<Entry> unprinted = new ArrayList<>();
    private final List<String> errors = new ArrayList<>();
    private final List<String> expected = new ArrayList<>();

    synchronized void add(String node, String log) {
        ENTRY_START.splitAsStream(log).filter(text -> !text.isBlank()).forEach(text -> {
            Entry entry = new Entry(node, text);
            unprinted.add(entry);
            if (ERROR.matcher(text).find() && expected.stream().noneMatch(text::contains)) {
                errors.add(entry.toString());
            }
        });
    }

    /** An error with these words is the right answer to what the test has done. */
    synchronized void expect(String words) {
        expected.add(words);
    }

    synchronized void note(String event) {
        unprinted.add(new Entry("test", TIME.format(Instant.now()) + " ===== " + event));
    }

    /** Copies what is new into the test's report, and returns the errors in it. */
    synchronized List<String> print() {
        unprinted.stream().sorted(Comparator.comparing(Entry::text)).forEach(System.out::println);
        unprinted.clear();
        List<String> found = List.copyOf(errors);
        errors.clear();
        return found;
    }
}

package io.octavo.gateway.cli.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Named rows for a terminal. Paths and the names of files on a disk may hold anything, so control codes are dropped. */
final class Listing {
    private final List<String> lines = new ArrayList<>();

    Listing row(String name, String value) {
        lines.add("%-9s %s".formatted(name, value).replaceAll("\\p{Cc}", " "));
        return this;
    }

    static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    @Override
    public String toString() {
        return String.join("\n", lines);
    }
}

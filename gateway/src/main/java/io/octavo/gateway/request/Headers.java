package io.octavo.gateway.request;

import io.octavo.gateway.error.S3Exception;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Header fields by lower-case name. A value holds the bytes that were sent, one in each char (ISO-8859-1). */
public final class Headers {
    public static final Headers NONE = new Headers(Map.of());

    private final Map<String, List<String>> fields;

    private Headers(Map<String, List<String>> fields) {
        this.fields = fields;
    }

    public static Headers of(Iterable<? extends Map.Entry<String, String>> entries) {
        Map<String, List<String>> fields = new LinkedHashMap<>(32);
        for (Map.Entry<String, String> entry : entries) {
            fields.computeIfAbsent(entry.getKey().toLowerCase(Locale.ROOT), _ -> new ArrayList<>(1))
                    .add(entry.getValue());
        }
        return new Headers(fields);
    }

    /**
     * The header that stands for a query parameter or a form field: its value is the text's UTF-8.
     *
     * @throws S3Exception if no header could have this name or value
     */
    public static Map.Entry<String, String> fromText(String name, String text) {
        if (name.isEmpty() || !name.chars().allMatch(Headers::isTokenChar)) {
            throw S3Exception.invalidArgument(name, text, "The name has a character that a header's name cannot have.");
        }
        if (text.chars().anyMatch(c -> (c < ' ' && c != '\t') || c == 0x7F)) {
            throw S3Exception.invalidArgument(name, text, "The value has a control character.");
        }
        return Map.entry(name, RawText.of(text).trim());
    }

    private static boolean isTokenChar(int c) {
        return c > ' ' && c < 0x7F && "\"(),/:;<=>?@[\\]{}".indexOf(c) < 0;
    }

    /** The field's values joined by commas, or null if it is absent. */
    public @Nullable String get(String name) {
        List<String> values = all(name);
        return switch (values.size()) {
            case 0 -> null;
            case 1 -> values.getFirst();
            default -> String.join(",", values);
        };
    }

    public List<String> all(String name) {
        List<String> values = fields.get(name.toLowerCase(Locale.ROOT));
        return values == null ? List.of() : Collections.unmodifiableList(values);
    }

    public boolean has(String name) {
        return fields.containsKey(name.toLowerCase(Locale.ROOT));
    }

    /** The names in lower case, in the order in which they first came. */
    public Set<String> names() {
        return Collections.unmodifiableSet(fields.keySet());
    }

    /** These fields, with one set. */
    public Headers with(String name, String value) {
        return of(List.of(Map.entry(name, value))).orElse(this);
    }

    /** These fields, and those of the fallback whose names are not among them. */
    Headers orElse(Headers fallback) {
        Map<String, List<String>> merged = new LinkedHashMap<>(fields);
        fallback.fields.forEach(merged::putIfAbsent);
        return new Headers(merged);
    }
}

package io.octavo.gateway.object;

import java.util.List;
import java.util.stream.Stream;

/** Entity tags as clients write them: quoted or not, one or a list. */
public final class ETags {
    private ETags() {}

    public static String quote(String etag) {
        return '"' + etag + '"';
    }

    public static String unquote(String etag) {
        String text = etag.strip();
        return text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"")
                ? text.substring(1, text.length() - 1)
                : text;
    }

    /** A weak tag keeps its {@code W/}, so it equals no object's. */
    static List<String> list(String header) {
        return Stream.of(header.split(",", -1)).map(ETags::unquote).toList();
    }

    static boolean matches(String header, String etag) {
        List<String> listed = list(header);
        return listed.contains(etag) || listed.contains("*");
    }

    /** The comparison for caches, which a proxy that compresses and so weakens tags must not defeat. */
    static boolean matchesWeakly(String header, String etag) {
        return matches(header.replace("W/", ""), etag);
    }
}

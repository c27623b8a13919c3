package io.octavo.gateway.cors;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlWriter;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One rule of a bucket. An origin or a header may hold one {@code *}, which stands for any text. */
record CorsRule(
        @Nullable String id,
        List<String> origins,
        List<String> methods,
        List<String> headers,
        List<String> exposedHeaders,
        @Nullable Integer maxAgeSeconds) {
    private static final Set<String> METHODS = Set.of("GET", "PUT", "POST", "DELETE", "HEAD");
    private static final Set<String> ELEMENTS =
            Set.of("ID", "AllowedOrigin", "AllowedMethod", "AllowedHeader", "ExposeHeader", "MaxAgeSeconds");
    private static final int ID_LENGTH_MAX = 255;

    static CorsRule read(XmlElement xml) {
        xml.allowing(ELEMENTS);
        CorsRule rule = new CorsRule(
                xml.optional("ID").map(XmlElement::value).orElse(null),
                values(xml, "AllowedOrigin"),
                values(xml, "AllowedMethod"),
                values(xml, "AllowedHeader"),
                values(xml, "ExposeHeader"),
                xml.optional("MaxAgeSeconds").map(XmlElement::integer).orElse(null));
        rule.check();
        return rule;
    }

    void write(XmlWriter xml) {
        xml.start("CORSRule").element("ID", id);
        origins.forEach(origin -> xml.element("AllowedOrigin", origin));
        methods.forEach(method -> xml.element("AllowedMethod", method));
        headers.forEach(header -> xml.element("AllowedHeader", header));
        exposedHeaders.forEach(header -> xml.element("ExposeHeader", header));
        xml.element("MaxAgeSeconds", Objects.toString(maxAgeSeconds, null)).end();
    }

    boolean allows(String origin, String method, List<String> requestedHeaders) {
        return methods.contains(method)
                && matchesAny(origins, origin)
                && requestedHeaders.stream().allMatch(header -> matchesAny(headers, header));
    }

    private void check() {
        if (origins.isEmpty() || methods.isEmpty()) {
            throw XmlElement.malformed("a <CORSRule> needs an <AllowedOrigin> and an <AllowedMethod>.");
        }
        if (id != null && id.length() > ID_LENGTH_MAX) {
            throw invalid("A rule's ID may have at most " + ID_LENGTH_MAX + " characters.");
        }
        if (maxAgeSeconds != null && maxAgeSeconds < 0) {
            throw invalid("MaxAgeSeconds must not be negative.");
        }
        require(methods, METHODS::contains, "is not one of GET, PUT, POST, DELETE and HEAD");
        require(origins, CorsRule::isPattern, "must be an ASCII origin with at most one wildcard");
        require(headers, CorsRule::isPattern, "must be a header's name with at most one wildcard");
        require(exposedHeaders, name -> isPattern(name) && !name.contains("*"), "must be a header's name, in full");
    }

    private static void require(List<String> values, Predicate<String> valid, String complaint) {
        for (String value : values) {
            if (!valid.test(value)) {
                throw invalid("In a CORS rule, \"" + value + "\" " + complaint + ".");
            }
        }
    }

    private static boolean isPattern(String text) {
        return !text.isEmpty()
                && text.chars().allMatch(c -> c > ' ' && c < 0x7F)
                && text.indexOf('*') == text.lastIndexOf('*');
    }

    private static boolean matchesAny(List<String> patterns, String text) {
        return patterns.stream().anyMatch(pattern -> matches(pattern, text));
    }

    private static boolean matches(String pattern, String text) {
        int star = pattern.indexOf('*');
        if (star < 0) {
            return pattern.equalsIgnoreCase(text);
        }
        int tail = pattern.length() - star - 1;
        return text.length() >= star + tail
                && text.regionMatches(true, 0, pattern, 0, star)
                && text.regionMatches(true, text.length() - tail, pattern, star + 1, tail);
    }

    private static List<String> values(XmlElement xml, String name) {
        return xml.all(name).stream().map(XmlElement::value).toList();
    }

    private static S3Exception invalid(String message) {
        return S3Error.INVALID_REQUEST.exception(message);
    }
}

package io.octavo.gateway.request;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Everything of a request but its body. Raw text holds the bytes that were sent, one in each char (ISO-8859-1). */
public final class RequestHead {
    private static final String AMZ_PREFIX = "x-amz-";
    private static final Set<String> SIGNATURE_PARAMETERS = Set.of(
            "x-amz-algorithm",
            "x-amz-credential",
            "x-amz-date",
            "x-amz-expires",
            "x-amz-signedheaders",
            "x-amz-signature");

    private final String method;
    private final String rawPath;
    private final String rawQuery;
    private final String host;
    private final boolean tls;
    private final String path;
    private final List<Parameter> parameters;
    private final Headers sentHeaders;
    private final Headers headers;

    /**
     * Decodes a request.
     *
     * @param rawQuery without the question mark; empty if there is none
     * @param host the Host header or {@code :authority} as sent, with its port
     * @throws S3Exception if the path or the query is not percent-encoded UTF-8
     */
    public RequestHead(String method, String rawPath, String rawQuery, Headers sentHeaders, String host, boolean tls) {
        this.method = method;
        this.rawPath = rawPath;
        this.rawQuery = rawQuery;
        this.host = host;
        this.tls = tls;
        this.path = PercentEncoding.decode(rawPath);
        this.parameters = parseQuery(rawQuery);
        this.sentHeaders = sentHeaders;
        this.headers = withQueryHeaders(sentHeaders, parameters);
    }

    /** Splits on ampersands only, and decodes each name and value once. A plus sign is a space. */
    public static List<Parameter> parseQuery(String rawQuery) {
        List<Parameter> parameters = new ArrayList<>();
        for (int start = 0; start < rawQuery.length(); ) {
            int ampersand = rawQuery.indexOf('&', start);
            int end = ampersand < 0 ? rawQuery.length() : ampersand;
            if (end > start) {
                int equals = rawQuery.indexOf('=', start, end);
                String name = rawQuery.substring(start, equals < 0 ? end : equals);
                String value = equals < 0 ? "" : rawQuery.substring(equals + 1, end);
                parameters.add(new Parameter(PercentEncoding.decodeQuery(name), PercentEncoding.decodeQuery(value)));
            }
            start = end + 1;
        }
        return Collections.unmodifiableList(parameters);
    }

    private static Headers withQueryHeaders(Headers sent, List<Parameter> parameters) {
        List<Map.Entry<String, String>> hoisted = new ArrayList<>();
        for (Parameter parameter : parameters) {
            String name = parameter.name();
            if (name.regionMatches(true, 0, AMZ_PREFIX, 0, AMZ_PREFIX.length())
                    && !SIGNATURE_PARAMETERS.contains(name.toLowerCase(Locale.ROOT))) {
                hoisted.add(Headers.fromText(name, parameter.value()));
            }
        }
        return hoisted.isEmpty() ? sent : sent.orElse(Headers.of(hoisted));
    }

    public String method() {
        return method;
    }

    public String rawPath() {
        return rawPath;
    }

    public String rawQuery() {
        return rawQuery;
    }

    public String host() {
        return host;
    }

    public boolean tls() {
        return tls;
    }

    /** The path, decoded once and not normalised. */
    public String path() {
        return path;
    }

    /** The query parameters in the order in which they were sent. */
    public List<Parameter> parameters() {
        return parameters;
    }

    /** The value of the first query parameter with exactly this name. */
    public @Nullable String parameter(String name) {
        for (Parameter parameter : parameters) {
            if (parameter.name().equals(name)) {
                return parameter.value();
            }
        }
        return null;
    }

    public boolean hasParameter(String name) {
        return parameter(name) != null;
    }

    /** The headers that apply: those sent, then the {@code x-amz-*} query parameters into which presigners move them. */
    public Headers headers() {
        return headers;
    }

    /** One of {@link #headers}. */
    public @Nullable String header(String name) {
        return headers.get(name);
    }

    /** Only what was sent as a header. */
    public Headers sentHeaders() {
        return sentHeaders;
    }
}

package io.octavo.gateway.request;

import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** A request as a client puts it on the wire. All of its text is raw, one byte in each char. */
public record Wire(String method, String target, Map<String, String> headers, String body) {
    public static Wire of(String method, String url) {
        URI uri = URI.create(url);
        String target = uri.getRawPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
        return new Wire(method, target, Map.of("host", uri.getRawAuthority()), "");
    }

    public Wire with(String name, String value) {
        Map<String, String> changed = new TreeMap<>(headers);
        changed.put(name.toLowerCase(Locale.ROOT), value);
        return new Wire(method, target, changed, body);
    }

    public Wire without(String name) {
        Map<String, String> changed = new TreeMap<>(headers);
        changed.remove(name);
        return new Wire(method, target, changed, body);
    }

    public Wire withTarget(String changed) {
        return new Wire(method, changed, headers, body);
    }

    public Wire withBody(String changed) {
        return new Wire(method, target, headers, changed);
    }

    public RequestHead head() {
        int mark = target.indexOf('?');
        return new RequestHead(
                method,
                mark < 0 ? target : target.substring(0, mark),
                mark < 0 ? "" : target.substring(mark + 1),
                Headers.of(headers.entrySet()),
                headers.get("host"),
                false);
    }
}

package io.octavo.gateway.remote;

import io.octavo.gateway.request.PercentEncoding;
import io.octavo.storage.bytes.Bytes;
import java.io.InputStream;
import java.net.URI;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A request to an S3 server.
 *
 * @param headers by lower-case name
 */
public record RemoteRequest(String method, URI uri, Map<String, String> headers, Payload payload) {
    /** A request's body. */
    public sealed interface Payload {}

    /** A body that the signature covers. */
    record InMemory(Bytes bytes) implements Payload {}

    /** A body that is read as it is sent, and is not signed. */
    record Streamed(long length, Supplier<InputStream> open) implements Payload {}

    public static RemoteRequest of(String method, URI uri) {
        return new RemoteRequest(method, uri, Map.of(), new InMemory(Bytes.EMPTY));
    }

    /** With one more query parameter. A sub-resource has an empty value. */
    public RemoteRequest query(String name, String value) {
        String parameter = PercentEncoding.encode(name) + (value.isEmpty() ? "" : "=" + PercentEncoding.encode(value));
        return new RemoteRequest(
                method, URI.create(uri + (uri.getRawQuery() == null ? "?" : "&") + parameter), headers, payload);
    }

    /** The value must be printable ASCII. */
    public RemoteRequest header(String name, String value) {
        if (value.chars().anyMatch(c -> c < ' ' || c >= 0x7F)) {
            throw new IllegalArgumentException("the header " + name + " has a value that is not printable ASCII");
        }
        Map<String, String> more = new HashMap<>(headers);
        more.put(name.toLowerCase(Locale.ROOT), value);
        return new RemoteRequest(method, uri, Map.copyOf(more), payload);
    }

    public RemoteRequest body(Bytes bytes) {
        return new RemoteRequest(method, uri, headers, new InMemory(bytes));
    }

    /** The stream must give exactly this many bytes. */
    public RemoteRequest body(long length, Supplier<InputStream> open) {
        return new RemoteRequest(method, uri, headers, new Streamed(length, open));
    }

    /** Leaves out the query and the headers, which may hold secrets. */
    @Override
    public String toString() {
        return method + " " + uri.getScheme() + "://" + uri.getRawAuthority() + uri.getRawPath();
    }
}

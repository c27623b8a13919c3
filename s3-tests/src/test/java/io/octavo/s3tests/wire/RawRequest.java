package io.octavo.s3tests.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Endpoint;
import java.io.IOException;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** A request that is sent exactly as it is built, and always to its endpoint, whatever its Host header says. */
public final class RawRequest {
    final Endpoint endpoint;
    final String method;
    final String target;
    final Map<String, String> headers = new TreeMap<>();
    byte[] body = new byte[0];

    public RawRequest(Endpoint endpoint, String method, String target) {
        this.endpoint = endpoint;
        this.method = method;
        this.target = target;
        header("host", endpoint.uri().getAuthority());
    }

    /** What a browser would send for a presigned URL. */
    public static RawRequest forUrl(Endpoint endpoint, String method, Object url) {
        URI uri = URI.create(url.toString().strip());
        assertThat(uri.getScheme()).isEqualTo(endpoint.uri().getScheme());
        return new RawRequest(endpoint, method, uri.getRawPath() + "?" + uri.getRawQuery())
                .header("host", uri.getAuthority());
    }

    public RawRequest header(String name, Object value) {
        headers.put(name.toLowerCase(Locale.ROOT), value.toString());
        return this;
    }

    /** Sets the body, and its Content-Length unless a Transfer-Encoding frames it. */
    public RawRequest body(byte[] bytes) {
        body = bytes;
        return headers.containsKey("transfer-encoding") ? this : header("content-length", bytes.length);
    }

    /** Signs the headers and the body with SigV4. */
    public RawRequest signed() {
        new SigV4(endpoint.key()).sign(this, SigV4.sha256Hex(body));
        return this;
    }

    /** Signs only the headers with SigV4. */
    public RawRequest signedWithoutBody() {
        new SigV4(endpoint.key()).sign(this, "UNSIGNED-PAYLOAD");
        return this;
    }

    public RawResponse send() throws IOException {
        try (RawConnection connection = new RawConnection(endpoint)) {
            return connection.exchange(this);
        }
    }
}

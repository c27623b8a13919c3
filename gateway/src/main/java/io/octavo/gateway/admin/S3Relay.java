package io.octavo.gateway.admin;

import io.octavo.cluster.account.AccessKey;
import io.octavo.gateway.auth.RequestSigner;
import io.octavo.gateway.http.Exchange;
import io.octavo.gateway.http.HttpService;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.Parameter;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.request.RequestHead;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;

/**
 * S3 for a session. A request is signed with the session's key and handed to the S3 endpoint's own service, so it is
 * authorized, performed and counted as any other.
 */
final class S3Relay {
    static final String PREFIX = AdminCall.PREFIX + "s3/";

    /** Well under the admin address's limit, so that transfers cannot crowd out a health check. */
    static final int REQUESTS_MAX = 256;

    /** Names no bucket, whatever the server's domain is. */
    private static final String HOST = "localhost";

    /** Without the Origin, a bucket's CORS rules open nothing on this address. */
    private static final Set<String> WITHHELD = Set.of("authorization", "cookie", "host", "origin", Gate.TOKEN);

    /** They come last, and so win over the object's own headers and the request's: what is stored is only ever saved. */
    private static final String AS_DOWNLOAD = "response-content-type=application%2Foctet-stream"
            + "&response-cache-control=no-store&response-content-disposition=";

    private final HttpService s3;
    private final Semaphore permits = new Semaphore(REQUESTS_MAX);

    S3Relay(HttpService s3) {
        this.s3 = s3;
    }

    void serve(Exchange exchange, RequestHead head, AccessKey key) {
        exchange.response()
                .lastingHeader("Content-Security-Policy", "sandbox; default-src 'none'; frame-ancestors 'none'")
                .lastingHeader("Cross-Origin-Resource-Policy", "same-origin")
                .lastingHeader("X-Content-Type-Options", "nosniff");
        if (!permits.tryAcquire()) {
            throw new AdminRefusal(503, "Too many transfers are in flight");
        }
        try {
            s3.serve(exchange.asking(RequestSigner.signWithoutBody(key, inner(head), Instant.now())));
        } finally {
            permits.release();
        }
    }

    private static RequestHead inner(RequestHead head) {
        String path = head.path().substring(PREFIX.length() - 1);
        List<String> query = new ArrayList<>();
        for (Parameter parameter : head.parameters()) {
            if (!parameter.name().equals(Gate.TOKEN)) {
                query.add(PercentEncoding.encode(parameter.name()) + "=" + PercentEncoding.encode(parameter.value()));
            }
        }
        if (head.method().equals("GET")) {
            String name = PercentEncoding.encode(path.substring(path.lastIndexOf('/') + 1));
            query.add(AS_DOWNLOAD + PercentEncoding.encode("attachment; filename*=UTF-8''" + name));
        }
        Headers sent = head.sentHeaders();
        Headers headers = Headers.of(sent.names().stream()
                .filter(name -> !WITHHELD.contains(name))
                .flatMap(name -> sent.all(name).stream().map(value -> Map.entry(name, value)))
                .toList());
        return new RequestHead(
                head.method(), PercentEncoding.encodePath(path), String.join("&", query), headers, HOST, head.tls());
    }
}

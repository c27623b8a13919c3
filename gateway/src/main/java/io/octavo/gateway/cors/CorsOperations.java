package io.octavo.gateway.cors;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps buckets' rules, and applies them to requests. */
public final class CorsOperations {
    private static final int DOCUMENT_BYTES_MAX = 64 * 1024;
    private static final int CACHED_BYTES_MAX = 4 * 1024 * 1024;
    private static final String REQUEST_METHOD = "access-control-request-method";
    private static final String VARY = "Origin, Access-Control-Request-Headers, Access-Control-Request-Method";

    private final Buckets buckets;

    /** Keyed by the document, so that nothing in it can be stale. */
    private final LoadingCache<Bytes, CorsRules> parsed = Caffeine.newBuilder()
            .maximumWeight(CACHED_BYTES_MAX)
            .weigher((Bytes document, CorsRules _) -> document.length())
            .build(CorsRules::parse);

    public CorsOperations(Buckets buckets) {
        this.buckets = buckets;
    }

    public void put(Call call) {
        Bytes document =
                CorsRules.parse(call.document(Call.SETTING_BYTES_MAX)).toXml().finish();
        if (document.length() > DOCUMENT_BYTES_MAX) {
            throw S3Error.MAX_MESSAGE_LENGTH_EXCEEDED.exception("A CORS configuration may have at most 64 KiB.");
        }
        buckets.configure(call.bucket(), BucketSetting.CORS, document);
        call.response().send();
    }

    public void get(Call call) {
        call.response()
                .send(parsed.get(call.stored(BucketSetting.CORS, S3Error.NO_SUCH_CORS_CONFIGURATION))
                        .toXml());
    }

    /** Answers an OPTIONS request, which a browser sends without a signature. */
    public void preflight(RequestHead head, @Nullable Bucket bucket, Response response) {
        String origin = head.header("origin");
        String method = head.header(REQUEST_METHOD);
        if (origin == null || method == null) {
            throw S3Error.BAD_REQUEST.exception("A preflight needs Origin and Access-Control-Request-Method headers.");
        }
        Bytes document = bucket == null ? null : bucket.settings().get(BucketSetting.CORS);
        if (document == null) {
            throw S3Error.ACCESS_FORBIDDEN.exception("The bucket has no CORS rules, or does not exist.");
        }
        Map<String, String> granted = parsed.get(document).grant(origin, method, requestedHeaders(head));
        if (granted.isEmpty()) {
            throw S3Error.ACCESS_FORBIDDEN
                    .exception("No CORS rule of the bucket allows this origin, method and headers.")
                    .withDetail("Method", method);
        }
        granted.forEach(response::header);
        response.header("Vary", VARY).send();
    }

    /** Adds the headers that any other answer from the bucket carries, an error included. */
    public void decorate(RequestHead head, Bucket bucket, Response response) {
        Bytes document = bucket.settings().get(BucketSetting.CORS);
        if (document == null) {
            return;
        }
        // Also without an origin: a cache must not give this answer to a later request that has one.
        response.lastingHeader("Vary", VARY);
        String origin = head.header("origin");
        if (origin != null) {
            String method = Objects.requireNonNullElse(head.header(REQUEST_METHOD), head.method());
            parsed.get(document).grant(origin, method, List.of()).forEach(response::lastingHeader);
        }
    }

    private static List<String> requestedHeaders(RequestHead head) {
        return head.headers().all("access-control-request-headers").stream()
                .flatMap(names -> Stream.of(names.split(",")))
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .filter(name -> !name.isEmpty())
                .toList();
    }
}

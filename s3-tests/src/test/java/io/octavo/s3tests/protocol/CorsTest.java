package io.octavo.s3tests.protocol;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.model.CORSRule;

class CorsTest extends SharedServerTest {
    private static final String ORIGIN = "https://app.octavo.test";
    private static final String ALLOW_ORIGIN = "access-control-allow-origin";
    private static final CORSRule RULE = CORSRule.builder()
            .allowedOrigins("https://*.octavo.test")
            .allowedMethods("GET", "PUT")
            .allowedHeaders("x-amz-*")
            .exposeHeaders("ETag")
            .maxAgeSeconds(300)
            .build();

    @BeforeEach
    void allowOrigin() {
        s3.putBucketCors(b -> b.bucket(bucket.name()).corsConfiguration(c -> c.corsRules(RULE)));
    }

    @Test
    void rulesAreReadBackAndDeleted() throws IOException {
        assertThat(s3.getBucketCors(b -> b.bucket(bucket.name())).corsRules()).containsExactly(RULE);

        s3.deleteBucketCors(b -> b.bucket(bucket.name()));

        assertRefused(404, "NoSuchCORSConfiguration", () -> s3.getBucketCors(b -> b.bucket(bucket.name())));
        preflight(ORIGIN, "GET").send().expect(403);
    }

    @Test
    void aPreflightNeedsNoSignature() throws IOException {
        RawResponse answer = preflight(ORIGIN, "PUT")
                .header("access-control-request-headers", "x-amz-date")
                .send()
                .expect(200);

        assertThat(answer.headers())
                .containsEntry(ALLOW_ORIGIN, ORIGIN)
                .containsEntry("access-control-allow-headers", "x-amz-date")
                .containsEntry("access-control-max-age", "300");
        assertThat(answer.header("access-control-allow-methods")).contains("PUT");
    }

    @Test
    void aPreflightOutsideTheRulesIsRefused() throws IOException {
        for (RawRequest request : List.of(
                preflight("https://elsewhere.test", "GET"),
                preflight(ORIGIN, "DELETE"),
                preflight(ORIGIN, "GET").header("access-control-request-headers", "x-other"))) {
            assertThat(request.send().expect(403).headers()).doesNotContainKey(ALLOW_ORIGIN);
        }
    }

    @Test
    void answersAndErrorsAlikeCarryTheHeaders() throws IOException {
        bucket.put("key", new byte[1]);

        RawResponse found = get("key").signed().send().expect(200);

        assertThat(found.headers())
                .containsEntry(ALLOW_ORIGIN, ORIGIN)
                .containsEntry("access-control-expose-headers", "ETag");
        assertThat(found.header("vary")).contains("Origin");
        assertThat(get("absent").signed().send().expect(404).headers()).containsEntry(ALLOW_ORIGIN, ORIGIN);
        assertThat(get("key").send().expect(403).headers()).containsEntry(ALLOW_ORIGIN, ORIGIN);
    }

    private RawRequest get(String key) {
        return new RawRequest(endpoint, "GET", bucket.path(key)).header("origin", ORIGIN);
    }

    private RawRequest preflight(String origin, String method) {
        return new RawRequest(endpoint, "OPTIONS", bucket.path("key"))
                .header("origin", origin)
                .header("access-control-request-method", method);
    }
}

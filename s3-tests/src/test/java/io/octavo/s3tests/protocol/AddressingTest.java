package io.octavo.s3tests.protocol;

import static io.octavo.s3tests.harness.Content.assertSameBytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

class AddressingTest extends SharedServerTest {
    private static final byte[] BYTES = Content.random(1, 100);

    @Test
    void aBucketMayBeNamedInTheHost() throws IOException {
        String host = bucket.name() + "." + DOMAIN + ":" + endpoint.uri().getPort();

        new RawRequest(endpoint, "PUT", "/folder/key")
                .header("host", host)
                .body(BYTES)
                .signed()
                .send()
                .expect(200);

        bucket.assertHolds("folder/key", BYTES);
        assertThat(new RawRequest(endpoint, "GET", "/")
                        .header("host", host)
                        .signed()
                        .send()
                        .text())
                .contains("<Key>folder/key</Key>");
    }

    @Test
    void theDomainItselfIsAddressedByPath() throws IOException {
        bucket.put("key", BYTES);

        assertSameBytes(
                new RawRequest(endpoint, "GET", bucket.path("key"))
                        .header("host", DOMAIN)
                        .signed()
                        .send()
                        .expect(200)
                        .body(),
                BYTES);
    }

    @Test
    void theSdkPresignsVirtualHosts() throws IOException {
        bucket.put("key", BYTES);
        try (S3Presigner presigner = endpoint.presigner()
                .endpointOverride(URI.create("http://" + DOMAIN))
                .build()) {
            URL url = presigner
                    .presignGetObject(p -> p.signatureDuration(Duration.ofMinutes(10))
                            .getObjectRequest(b -> b.bucket(bucket.name()).key("key")))
                    .url();

            assertThat(url.getHost()).isEqualTo(bucket.name() + "." + DOMAIN);
            assertSameBytes(
                    RawRequest.forUrl(endpoint, "GET", url).send().expect(200).body(), BYTES);
        }
    }

    @Test
    void aSemicolonDoesNotSplitAQuery() throws IOException {
        bucket.put("a;b", BYTES);
        bucket.put("ab", BYTES);

        assertThat(new RawRequest(endpoint, "GET", bucket.path("?prefix=a;b"))
                        .signed()
                        .send()
                        .expect(200)
                        .text())
                .contains("<Key>a;b</Key>")
                .doesNotContain("<Key>ab</Key>");
    }

    @ParameterizedTest
    @CsvSource({
        "PUT, torrent",
        "PUT, noSuchThing",
        "PUT, partNumber=1",
        "PUT, uploadId=x",
        "PUT, partNumber=x&uploadId=x",
        "PUT, retention",
        "DELETE, noSuchThing",
        "DELETE, uploadId=",
        "DELETE, acl",
        "DELETE, uploads"
    })
    void aSubResourceNeverFallsThroughToTheObject(String method, String query) throws IOException {
        bucket.put("key", BYTES);

        RawResponse answer = new RawRequest(endpoint, method, bucket.path("key?" + query))
                .body(new byte[1])
                .signed()
                .send();

        assertThat(answer.status()).isIn(400, 404, 405, 501);
        bucket.assertHolds("key", BYTES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"%FF", "%C0%AF", "%zz"})
    void aKeyThatIsNotUtf8IsRefused(String key) throws IOException {
        new RawRequest(endpoint, "PUT", bucket.path(key))
                .body(BYTES)
                .signed()
                .send()
                .expect(400);

        assertThat(bucket.keys()).isEmpty();
    }
}

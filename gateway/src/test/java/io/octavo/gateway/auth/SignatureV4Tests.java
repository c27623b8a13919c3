package io.octavo.gateway.auth;

import static io.octavo.gateway.auth.Signers.KEY;
import static io.octavo.gateway.auth.Signers.NOW;
import static io.octavo.gateway.auth.Signers.assertSigned;
import static io.octavo.gateway.auth.Signers.authenticate;
import static io.octavo.gateway.auth.Signers.presign;
import static io.octavo.gateway.auth.Signers.sign;
import static io.octavo.gateway.error.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Mutations;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.request.Wire;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import software.amazon.awssdk.identity.spi.AwsCredentialsIdentity;

class SignatureV4Tests {
    private static final Wire PUT =
            Wire.of("PUT", "http://localhost:9000/photos/cat?partNumber=1").with("x-amz-meta-a", "b");
    private static final Wire SIGNED = sign(PUT);
    private static final Wire PRESIGNED = presign(PUT, Duration.ofHours(1));

    @Test
    void takesARequestWithoutASignatureAsAnonymous() {
        assertThat(authenticate(PUT)).isEqualTo(Caller.ANONYMOUS);
        assertThat(authenticate(PUT.with("authorization", ""))).isEqualTo(Caller.ANONYMOUS);
    }

    @Test
    void acceptsWhatTheSdkSignsWhateverTheKeyTheQueryAndTheHeaders() {
        Random random = new Random(4);
        int[] alphabet = "aZ0-._~ +%&=;?#/*'()ü€😀".codePoints().toArray();
        Supplier<String> text = () -> random.ints(1 + random.nextInt(6), 0, alphabet.length)
                .mapToObj(i -> Character.toString(alphabet[i]))
                .collect(Collectors.joining());
        Supplier<String> escaped = () -> PercentEncoding.encode(text.get());
        for (int round = 0; round < 200; round++) {
            String query =
                    "?a=" + escaped.get() + "&a=" + escaped.get() + "&a-b&" + escaped.get() + "=" + escaped.get();
            Wire wire = Wire.of("GET", "http://localhost:9000/b/" + PercentEncoding.encodePath(text.get()) + query)
                    .with("x-amz-meta-a", "x  " + text.get());
            assertSigned(authenticate(sign(wire)));
            assertSigned(authenticate(presign(wire, Duration.ofDays(7))));
        }
    }

    @Test
    void acceptsAUrlFromBotocoreHoweverItsPathIsEscaped() {
        String query = "?versionId=v%201&response-content-disposition=attachment%3B%20filename%3D%22%C3%BC%22"
                + "&X-Amz-Algorithm=AWS4-HMAC-SHA256&X-Amz-Credential=AKIAIOSFODNN7EXAMPLE%2F20130524%2Feu-north-7%2Fs3%2Faws4_request"
                + "&X-Amz-Date=20130524T000000Z&X-Amz-Expires=3600&X-Amz-SignedHeaders=host"
                + "&X-Amz-Signature=69b344e8ddeda782e4c22dc9efa4405af9805e228a35fba77746b7566410e359";
        for (String path : List.of("/a%20b%2B%C3%BC/../~c%3Bd", "/a%20b+%c3%bc/../%7Ec;d")) {
            assertSigned(Signers.AUTHENTICATOR.authenticate(
                    Wire.of("GET", "http://photos.localhost:9000" + path + query)
                            .head(),
                    "photos"));
        }
    }

    @Test
    void acceptsAPathThatWasSignedAsItWasSent() {
        assertSigned(authenticate(sign(Wire.of("GET", "http://localhost:9000/photos/a+b(1)%7e"))));
    }

    @Test
    void refusesAChangeToAnythingThatWasSigned() {
        for (Wire wire : List.of(SIGNED, PRESIGNED)) {
            for (Wire changed : List.of(
                    new Wire("DELETE", wire.target(), wire.headers(), ""),
                    wire.withTarget(wire.target().replace("cat", "dog")),
                    wire.withTarget(wire.target() + "&x-amz-acl=public-read"),
                    wire.with("host", "localhost:9001"),
                    wire.with("x-amz-meta-a", "c"),
                    wire.without("x-amz-meta-a"))) {
                assertRefused(S3Error.SIGNATURE_DOES_NOT_MATCH, () -> authenticate(changed));
            }
            assertThat(assertRefused(S3Error.ACCESS_DENIED, () -> authenticate(wire.with("x-amz-copy-source", "b/k")))
                            .details())
                    .containsEntry("HeadersNotSigned", "x-amz-copy-source");
        }
    }

    @Test
    void letsNoUnsignedHeaderOverrideAHashInTheSignedQuery() {
        Wire pinned =
                presign(PUT.withTarget("/photos/cat?X-Amz-Content-Sha256=" + "0".repeat(64)), Duration.ofHours(1));
        assertSigned(authenticate(pinned));
        assertRefused(
                S3Error.ACCESS_DENIED, () -> authenticate(pinned.with("x-amz-content-sha256", "UNSIGNED-PAYLOAD")));
        assertSigned(authenticate(PRESIGNED.with("x-amz-content-sha256", "UNSIGNED-PAYLOAD")));
    }

    @Test
    void explainsAMismatchWithoutTheSecretOrTheRightSignature() {
        String authorization = SIGNED.headers().get("authorization");
        String signature = authorization.substring(authorization.length() - 64);
        S3Exception refusal = assertRefused(
                S3Error.SIGNATURE_DOES_NOT_MATCH,
                () -> authenticate(SIGNED.with("authorization", authorization.replace(signature, "0"))));
        assertThat(refusal.details().get("CanonicalRequest"))
                .startsWith("PUT\n/photos/cat\npartNumber=1\nhost:localhost:9000\n");
        assertThat(refusal.details().get("StringToSign")).startsWith("AWS4-HMAC-SHA256\n20130524T000000Z\n");
        assertThat(refusal.getMessage() + refusal.details()).doesNotContain(KEY.secret(), signature);
    }

    @ParameterizedTest
    @CsvSource({"x-amz-server-side-encryption-customer-key", "x-amz-copy-source-server-side-encryption-customer-key"})
    void explainsAMismatchWithoutACustomersKey(String name) {
        Wire inQuery = presign(PUT.withTarget("/photos/cat?" + name + "=c2VjcmV0"), Duration.ofHours(1));
        Wire version2 = PUT.with(name, "c2VjcmV0")
                .with("x-amz-date", "20130524T000000Z")
                .with("authorization", "AWS " + KEY.id() + ":wrong");

        for (Wire wire : List.of(sign(PUT.with(name, "c2VjcmV0")), inQuery, version2)) {
            S3Exception refusal =
                    assertRefused(S3Error.SIGNATURE_DOES_NOT_MATCH, () -> authenticate(wire.with("x-amz-meta-a", "c")));
            assertThat(refusal.details().toString())
                    .contains(name, "(hidden)", "x-amz-meta-a:c")
                    .doesNotContain("c2VjcmV0");
        }
    }

    @Test
    void allowsFifteenMinutesOfSkewEitherWay() {
        for (int sign : new int[] {-1, 1}) {
            assertSigned(Signers.at(NOW.plusSeconds(sign * 900L)).authenticate(SIGNED.head(), null));
            assertRefused(
                    S3Error.REQUEST_TIME_TOO_SKEWED,
                    () -> Signers.at(NOW.plusSeconds(sign * 901L)).authenticate(SIGNED.head(), null));
        }
    }

    @Test
    void honoursAUrlOnlyDuringItsLifetime() {
        assertSigned(Signers.at(NOW.plusSeconds(3599)).authenticate(PRESIGNED.head(), null));
        assertRefused(
                S3Error.ACCESS_DENIED, () -> Signers.at(NOW.plusSeconds(3600)).authenticate(PRESIGNED.head(), null));
        assertRefused(
                S3Error.ACCESS_DENIED, () -> Signers.at(NOW.minusSeconds(901)).authenticate(PRESIGNED.head(), null));
    }

    @Test
    void triesThePublicHostInTheStyleOfTheRequest() {
        Authenticator proxied =
                new Authenticator(Signers.keys(), InstantSource.fixed(NOW), URI.create("https://s3.example.com:443/"));
        Wire pathStyle =
                sign(Wire.of("GET", "https://s3.example.com/photos/cat")).with("host", "inner:9000");
        Wire hostStyle =
                sign(Wire.of("GET", "https://photos.s3.example.com/cat")).with("host", "photos.inner:9000");
        assertSigned(proxied.authenticate(pathStyle.head(), null));
        assertSigned(proxied.authenticate(hostStyle.head(), "photos"));
        assertRefused(
                S3Error.SIGNATURE_DOES_NOT_MATCH,
                () -> proxied.authenticate(
                        pathStyle.with("host", "other.inner:9000").head(), "other"));
        assertRefused(S3Error.SIGNATURE_DOES_NOT_MATCH, () -> authenticate(pathStyle));
    }

    @Test
    void forgetsAKeyAsSoonAsItIsReplacedOrRemoved() {
        AccessKeys keys = Signers.keys();
        Authenticator authenticator = new Authenticator(keys, InstantSource.fixed(NOW), null);
        assertSigned(authenticator.authenticate(SIGNED.head(), null));
        keys.put(new AccessKey(KEY.id(), "another secret", KEY.user()));
        assertRefused(S3Error.SIGNATURE_DOES_NOT_MATCH, () -> authenticator.authenticate(SIGNED.head(), null));
        keys.remove(KEY.id());
        assertRefused(S3Error.INVALID_ACCESS_KEY_ID, () -> authenticator.authenticate(SIGNED.head(), null));
    }

    @Test
    void findsAKeyWhoseIdHasASlash() {
        AccessKeys keys = Signers.keys();
        keys.put(new AccessKey("team/ann", "secret", KEY.user()));
        Wire wire = sign(PUT, options -> options.identity(AwsCredentialsIdentity.create("team/ann", "secret")));
        assertThat(new Authenticator(keys, InstantSource.fixed(NOW), null).authenticate(wire.head(), null))
                .isInstanceOf(Caller.Signed.class);
    }

    @ParameterizedTest
    @CsvSource({
        "/s3/, /ec2/, AUTHORIZATION_HEADER_MALFORMED",
        "/20130524/, /20130523/, AUTHORIZATION_HEADER_MALFORMED",
        "/any-region, '', AUTHORIZATION_HEADER_MALFORMED",
        "Signature=, Sig=, AUTHORIZATION_HEADER_MALFORMED",
        "AWS4-HMAC-SHA256, Bearer, INVALID_ARGUMENT",
        "host;, '', ACCESS_DENIED"
    })
    void namesTheFaultOfAHeader(String from, String to, S3Error expected) {
        assertRefused(
                expected,
                () -> authenticate(SIGNED.with(
                        "authorization", SIGNED.headers().get("authorization").replace(from, to))));
    }

    @Test
    void takesAUrlWithALifetimeBelowZeroAsExpired() {
        assertThatThrownBy(() ->
                        authenticate(PRESIGNED.withTarget(PRESIGNED.target().replace("Expires=3600", "Expires=-1"))))
                .hasMessage("Request has expired");
    }

    @ParameterizedTest
    @CsvSource({
        "Expires=3600, Expires=604801",
        "Expires=3600, Expires=soon",
        "X-Amz-Signature, S",
        "X-Amz-Algorithm, A",
        "SHA256, SHA1",
        "T000000Z, T"
    })
    void refusesAnIllFormedUrl(String from, String to) {
        assertRefused(
                S3Error.AUTHORIZATION_QUERY_PARAMETERS_ERROR,
                () -> authenticate(PRESIGNED.withTarget(PRESIGNED.target().replace(from, to))));
    }

    @Test
    void refusesAHeaderWithoutItsCompanionsOrBesideAnotherSignature() {
        assertRefused(S3Error.INVALID_REQUEST, () -> authenticate(SIGNED.without("x-amz-content-sha256")));
        assertRefused(S3Error.ACCESS_DENIED, () -> authenticate(SIGNED.without("x-amz-date")));
        assertRefused(S3Error.INVALID_ARGUMENT, () -> authenticate(SIGNED.withTarget(PRESIGNED.target())));
    }

    @Test
    void neverAcceptsADamagedRequestForSomethingElse() {
        Mutations.survive(random -> {
            Wire damaged = Mutations.mutateHead(random.nextBoolean() ? SIGNED : PRESIGNED, random);
            if (authenticate(damaged) instanceof Caller.Signed) {
                assertThat(damaged.head().path()).isEqualTo("/photos/cat");
                assertThat(damaged.head().parameter("partNumber")).isEqualTo("1");
                assertThat(damaged.head().header("x-amz-meta-a").trim()).isEqualTo("b");
            }
        });
    }
}

package io.octavo.gateway.auth;

import static io.octavo.gateway.auth.Signers.NOW;
import static io.octavo.gateway.auth.Signers.assertSigned;
import static io.octavo.gateway.auth.Signers.authenticate;
import static io.octavo.gateway.error.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Mutations;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.request.Wire;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The URLs are botocore's; the headers are AWS's documented examples. */
class SignatureV2Tests {
    private static final String CREDENTIALS = "&AWSAccessKeyId=AKIAIOSFODNN7EXAMPLE&Expires=1369357200&Signature=";
    private static final Wire PRESIGNED = Wire.of(
            "PUT",
            "http://localhost:9000/photos/k?x-amz-acl=private&x-amz-meta-note=a%20b" + CREDENTIALS
                    + "Vg0fhblhjz0VBLeilvk9lfiDnJo%3D");
    private static final Authenticator IN_2007 = Signers.at(Instant.parse("2007-03-27T19:36:42Z"));
    private static final Wire SIGNED = Wire.of("GET", "http://johnsmith.s3.amazonaws.com/photos/puppy.jpg")
            .with("date", "Tue, 27 Mar 2007 19:36:42 +0000")
            .with("authorization", "AWS AKIAIOSFODNN7EXAMPLE:bWq2s1WEIj+Ydj0vQ697zp+IXMU=");

    @ParameterizedTest
    @CsvSource({
        "GET, /a%20b%2B%C3%BC/../~c%3Bd?versionId=v%201&response-content-disposition=attachment%3B%20filename%3D%22%C3%BC%22, 4ajE3HCE5OCiz5wP2btV1C3DUPE%3D",
        "GET, ?prefix=a&encoding-type=url, YFTIyMJb2eNaYLMWsCfFaM9CaqY%3D",
        "GET, ?cors, K4je1KoqKOzqbkyA7HdPdAcjmZ8%3D",
        "PUT, /k?x-amz-acl=private&x-amz-meta-note=a%20b, Vg0fhblhjz0VBLeilvk9lfiDnJo%3D",
        "POST, /k?uploads, yt6KuT6iHzgOuo6ayCOBgPGDSiI%3D"
    })
    void acceptsAUrlInEitherStyle(String method, String target, String signature) {
        String signed = target + CREDENTIALS + signature;
        assertSigned(authenticate(Wire.of(method, "http://localhost:9000/photos" + signed)));
        Wire hostStyle = Wire.of(method, "http://photos.localhost:9000" + (target.startsWith("/") ? "" : "/") + signed);
        assertSigned(Signers.AUTHENTICATOR.authenticate(hostStyle.head(), "photos"));
        assertRefused(
                S3Error.SIGNATURE_DOES_NOT_MATCH, () -> Signers.AUTHENTICATOR.authenticate(hostStyle.head(), "other"));
    }

    @Test
    void acceptsAHeader() {
        assertSigned(IN_2007.authenticate(SIGNED.head(), "johnsmith"));
        Wire put = new Wire("PUT", SIGNED.target(), SIGNED.headers(), "")
                .with("content-type", "image/jpeg")
                .with("date", "Tue, 27 Mar 2007 21:15:45 +0000")
                .with("authorization", "AWS AKIAIOSFODNN7EXAMPLE:MyyxeRY7whkBe+bq8fHCL/2kKUg=");
        assertSigned(Signers.at(Instant.parse("2007-03-27T21:15:45Z")).authenticate(put.head(), "johnsmith"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"&acl", "&retention", "&uploadId=1", "&x-amz-copy-source=b/k"})
    void refusesAUrlThatHasBeenTurnedToAnotherUse(String addition) {
        assertRefused(
                S3Error.SIGNATURE_DOES_NOT_MATCH,
                () -> authenticate(PRESIGNED.withTarget(PRESIGNED.target() + addition)));
    }

    @Test
    void refusesAHeaderThatWasNotSigned() {
        assertRefused(S3Error.SIGNATURE_DOES_NOT_MATCH, () -> authenticate(PRESIGNED.with("x-amz-acl", "public-read")));
        assertRefused(
                S3Error.SIGNATURE_DOES_NOT_MATCH, () -> authenticate(PRESIGNED.with("content-type", "text/html")));
    }

    @Test
    void honoursAUrlUntilItExpires() {
        assertSigned(Signers.at(NOW.plusSeconds(3599)).authenticate(PRESIGNED.head(), null));
        assertRefused(
                S3Error.ACCESS_DENIED, () -> Signers.at(NOW.plusSeconds(3600)).authenticate(PRESIGNED.head(), null));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "authorization | AWS HAHAHA | INVALID_ARGUMENT",
                "authorization | AWS NOBODY:c2ln | INVALID_ACCESS_KEY_ID",
                "x-amz-date | Bad Date | ACCESS_DENIED",
                "x-amz-date | '' | ACCESS_DENIED",
                "x-amz-date | Tue, 07 Jul 1950 21:53:04 GMT | ACCESS_DENIED",
                "x-amz-date | Tue, 07 Jul 9999 21:53:04 GMT | REQUEST_TIME_TOO_SKEWED"
            })
    void namesTheFaultOfAHeader(String name, String value, S3Error expected) {
        assertRefused(
                expected, () -> IN_2007.authenticate(SIGNED.with(name, value).head(), "johnsmith"));
    }

    @Test
    void neverAcceptsADamagedRequestForSomethingElse() {
        Mutations.survive(random -> {
            RequestHead head = Mutations.mutateHead(SIGNED, random).head();
            if (IN_2007.authenticate(head, "johnsmith") instanceof Caller.Signed) {
                assertThat(head.path()).isEqualTo("/photos/puppy.jpg");
            }
        });
        Mutations.survive(random -> {
            Wire damaged = Mutations.mutateHead(PRESIGNED, random);
            if (authenticate(damaged) instanceof Caller.Signed) {
                assertThat(damaged.head().path()).isEqualTo("/photos/k");
                assertThat(damaged.head().header("x-amz-acl")).isEqualTo("private");
            }
        });
    }
}

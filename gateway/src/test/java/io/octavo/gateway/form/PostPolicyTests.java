package io.octavo.gateway.form;

import static io.octavo.gateway.error.Refusals.assertRefused;
import static io.octavo.gateway.form.Forms.field;
import static io.octavo.gateway.form.Forms.file;
import static io.octavo.gateway.form.Forms.form;
import static io.octavo.gateway.form.Forms.read;
import static io.octavo.gateway.form.Forms.upload;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.auth.Signers;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Bodies;
import io.octavo.gateway.request.Mutations;
import io.octavo.storage.bytes.Bytes;
import java.nio.charset.Charset;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PostPolicyTests {
    private static final String KEY = field("key", "up/${filename}");
    private static final String BOTOCORE_JSON =
            "{'expiration': '2013-05-24T01:00:00Z', 'conditions': [['content-length-range', 1, 10],"
                    + " {'bucket': 'photos'}, ['starts-with', '$key', 'up/']";
    private static final String BOTOCORE_V2 = field("AWSAccessKeyId", "AKIAIOSFODNN7EXAMPLE")
            + policy(BOTOCORE_JSON + "]}")
            + field("signature", "yV4xD2quCrALNSxYaC22eAUCGEQ=");
    private static final String BOTOCORE_V4 = field("x-amz-algorithm", "AWS4-HMAC-SHA256")
            + field("x-amz-credential", "AKIAIOSFODNN7EXAMPLE/20130524/eu-north-7/s3/aws4_request")
            + field("x-amz-date", "20130524T000000Z")
            + policy(
                    BOTOCORE_JSON + ", {'x-amz-algorithm': 'AWS4-HMAC-SHA256'},"
                            + " {'x-amz-credential': 'AKIAIOSFODNN7EXAMPLE/20130524/eu-north-7/s3/aws4_request'}, {'x-amz-date': '20130524T000000Z'}]}")
            + field("x-amz-signature", "fdf81937254aaa8665536ab328d8e49a4fe07bcb35f07d5f0cac7eb43625e153");

    /** Single quotes stand for double ones. */
    private static String policy(String json) {
        return field(
                "policy",
                Base64.getEncoder().encodeToString(json.replace('\'', '"').getBytes(UTF_8)));
    }

    private static String allowing(String conditions) {
        return policy(
                "{'expiration': '2013-05-24T00:00:00.001Z', 'conditions': [{'bucket': 'photos'}, {'key': 'up/cat.png'}, "
                        + conditions + "]}");
    }

    @Test
    void acceptsWhatBotocoreSignsInEitherVersion() {
        for (String signed : List.of(BOTOCORE_V2, BOTOCORE_V4)) {
            PostForm form = read(form(KEY, signed, file("x")));
            Signers.assertSigned(form.caller());
            assertThat(form.key()).isEqualTo("up/cat.png");
            assertThat(form.headers().names()).isEmpty();
        }
    }

    @Test
    void refusesASignatureThatIsWrongOrIncomplete() {
        for (String signed : List.of(BOTOCORE_V2, BOTOCORE_V4)) {
            assertRefused(
                    S3Error.SIGNATURE_DOES_NOT_MATCH, () -> read(form(KEY, signed.replace("eyJl", "eyJm"), file("x"))));
            assertRefused(
                    S3Error.INVALID_ACCESS_KEY_ID, () -> read(form(KEY, signed.replace("AKIA", "BKIA"), file("x"))));
            assertRefused(
                    S3Error.INVALID_ARGUMENT, () -> read(form(KEY, signed.replace("signature", "other"), file("x"))));
            assertRefused(
                    S3Error.INVALID_ARGUMENT, () -> read(form(KEY, signed.replace("policy", "other"), file("x"))));
        }
    }

    @Test
    void refusesAnotherKeyBucketOrTime() {
        String form = form(KEY, field("bucket", "photos"), BOTOCORE_V4, file("x"));
        assertRefused(S3Error.ACCESS_DENIED, () -> read(form.replace("up/", "down/")));
        for (String posted : List.of(form, form(KEY, BOTOCORE_V4, file("x")))) {
            assertRefused(
                    S3Error.ACCESS_DENIED,
                    () -> PostForm.read(Forms.HEAD, Bodies.whole(posted), "other", Signers.AUTHENTICATOR, Signers.NOW));
        }
        assertRefused(
                S3Error.ACCESS_DENIED,
                () -> PostForm.read(
                        Forms.HEAD,
                        Bodies.whole(form),
                        "photos",
                        Signers.AUTHENTICATOR,
                        Signers.NOW.plusSeconds(3600)));
    }

    @Test
    void holdsTheFileToItsRangeWhileItStreams() {
        assertThat(upload(form(KEY, BOTOCORE_V4, file("1")))).hasSize(1);
        assertThat(upload(form(KEY, BOTOCORE_V4, file("0123456789")))).hasSize(10);
        assertRefused(S3Error.ENTITY_TOO_SMALL, () -> upload(form(KEY, BOTOCORE_V4, file(""))));
        Iterator<String> endless =
                Stream.iterate(KEY + BOTOCORE_V4 + file("x"), _ -> "x").iterator();
        assertRefused(
                S3Error.ENTITY_TOO_LARGE,
                () -> Bodies.drain(read(() -> Bytes.utf8(endless.next())).file()));
        String both = allowing("['content-length-range', '0', '2'], ['content-length-range', 0, 9.0]");
        assertRefused(S3Error.ENTITY_TOO_LARGE, () -> upload(form(KEY, both, file("123"))));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "{'AcL': 'private'}, | aCl | private | Private",
                "['EQ', '$success_action_status', 201] | success_action_status | 201 | 2010",
                "['starts-with', '$x-amz-meta-a', '\\$ü'] | x-amz-meta-a | $über | über",
                "['starts-with', '$Content-Type', 'image/'] | content-type | image/png, image/gif | image/png, text/html",
                "['starts-with', '$a', 'x'], ['starts-with', '$a', 'xy'] | a | xyz | xz"
            })
    void enforcesEachKindOfCondition(String condition, String name, String good, String bad) {
        assertThat(upload(form(KEY, allowing(condition), field(name, good), file("x"))))
                .isEqualTo("x");
        assertRefused(S3Error.ACCESS_DENIED, () -> read(form(KEY, allowing(condition), field(name, bad), file("x"))));
        assertRefused(S3Error.ACCESS_DENIED, () -> read(form(KEY, allowing(condition), file("x"))));
    }

    @Test
    void needsAConditionForEveryFieldAndForTheBucket() {
        assertThat(upload(form(KEY, BOTOCORE_V4, field("x-ignore-me", "1"), file("x"))))
                .isEqualTo("x");
        assertThat(assertRefused(
                        S3Error.ACCESS_DENIED,
                        () -> read(form(KEY, BOTOCORE_V4, field("acl", "public-read"), file("x")))))
                .hasMessageEndingWith("Extra input fields: acl");
        assertThat(upload(form(KEY, BOTOCORE_V4, field("x-amz-checksum-crc32", "jNwWgw=="), file("x"))))
                .isEqualTo("x");
        String anyBucket =
                policy("{'expiration': '2030-01-01T00:00:00Z', 'conditions': [['starts-with', '$key', '']]}");
        assertRefused(S3Error.ACCESS_DENIED, () -> read(form(KEY, anyBucket, file("x"))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{'a': 'b', 'c': 'd'}",
                "{'a': null}",
                "{'a': ['b']}",
                "'a'",
                "['eq', 'key', 'a']",
                "['ends-with', '$key', 'a']",
                "['content-length-range', 0]",
                "['content-length-range', -1, 0]",
                "['content-length-range', 0, 1.5]",
                "['content-length-range', 0, 1e30]"
            })
    void refusesAConditionThatItDoesNotUnderstand(String condition) {
        assertRefused(S3Error.INVALID_POLICY_DOCUMENT, () -> read(form(KEY, allowing(condition), file("x"))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[1, 2]",
                "{'conditions': []}",
                "{'expiration': '2030-01-01T00:00:00Z', 'CONDITIONS': []}",
                "{'expiration': '2030-01-01 00:00:00+00:00', 'conditions': []}",
                "{'expiration': '2030-01-01T00:00:00Z', 'conditions': []} {}",
                "{'expiration': '2030-01-01T00:00:00Z', 'conditions': [], 'conditions': []}"
            })
    void refusesAnIllFormedDocument(String json) {
        assertRefused(S3Error.INVALID_POLICY_DOCUMENT, () -> read(form(KEY, policy(json), file("x"))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsAPolicyWithAByteOrderMarkAndBrokenLines(Charset charset) {
        byte[] json = ("\uFEFF" + BOTOCORE_JSON.replace('\'', '"') + "]}\r\n").getBytes(charset);
        assertThat(PolicyParser.parse(Base64.getMimeEncoder().encodeToString(json))
                        .sizes())
                .isEqualTo(new SizeRange(1, 10));
    }

    @Test
    void survivesDamage() {
        Mutations.survive(random ->
                upload(form(KEY, policy(Mutations.mutate(BOTOCORE_JSON + "]}", random)), file("x"))));
        Mutations.survive(random -> {
            PostForm form = read(
                    Mutations.mutate(form(KEY, random.nextBoolean() ? BOTOCORE_V2 : BOTOCORE_V4, file("x")), random));
            if (form.caller() instanceof Caller.Signed) {
                assertThat(form.key()).startsWith("up/");
                assertThat(Bodies.drain(form.file())).hasSizeBetween(1, 10);
            }
        });
    }
}

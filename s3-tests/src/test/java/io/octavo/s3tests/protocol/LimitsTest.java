package io.octavo.s3tests.protocol;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.Admin;
import io.octavo.s3tests.wire.RawConnection;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each limit of docs/limits.md that no other test reaches, from both sides where that is cheap. */
class LimitsTest extends SharedServerTest {
    private static final long FIVE_GIB = 5L << 30;

    @ParameterizedTest
    @CsvSource({
        "'', 5368709120, EntityTooLarge",
        "?tagging, 262144, MaxMessageLengthExceeded",
        "?acl, 262144, MaxMessageLengthExceeded"
    })
    void anObjectsBodyThatIsDeclaredTooLongIsRefusedUnread(String query, long limit, String code) throws IOException {
        bucket.put("key", new byte[0]);
        assertLimit(bucket.path("key") + query, limit, code);
    }

    @ParameterizedTest
    @CsvSource({"lifecycle, 4194304", "policy, 163844", "cors, 262144", "versioning, 262144"})
    void soIsASetting(String setting, long limit) throws IOException {
        assertLimit("/" + bucket.name() + "?" + setting, limit, "MaxMessageLengthExceeded");
    }

    @Test
    void anUploadHasTenThousandPartsOfAtMostFiveGiB() throws IOException {
        TestUpload upload = bucket.startUpload("key");

        upload.put(10_000, new byte[1]);
        assertRefused(400, "InvalidArgument", () -> upload.put(10_001, new byte[1]));
        assertLimit(bucket.path("key") + "?partNumber=1&uploadId=" + upload.id(), FIVE_GIB, "EntityTooLarge");
    }

    /** Copies share their source's blobs, so an object of this size costs little. */
    @Test
    @Tag("long")
    void oneCopyTakesAtMostFiveGiB() {
        bucket.put("0", new byte[Content.UPLOAD_PART]);
        TestUpload upload = bucket.startUpload("large");
        upload.complete(
                IntStream.rangeClosed(1, 1025)
                        .mapToObj(number -> upload.copy(number, "0", _ -> {}))
                        .toList(),
                _ -> {});

        assertThat(bucket.head("large").contentLength()).isGreaterThan(FIVE_GIB);
        assertRefused(400, "InvalidRequest", () -> bucket.copy("large", "copy", _ -> {}));
    }

    @Test
    void theLongestKeyFitsARequestEvenFullyEscapedAsBothPrefixAndMarker() {
        String key = "é".repeat(512);
        bucket.put(key, new byte[1]);

        assertThat(s3.listObjectsV2(b -> b.bucket(bucket.name()).prefix(key).startAfter(key.substring(1)))
                        .contents())
                .hasSize(1);
        bucket.assertHolds(key, new byte[1]);
    }

    @Test
    void aBatchDeleteNeedsAContentMd5OrAnyChecksum() throws IOException {
        byte[] batch = "<Delete><Object><Key>key</Key></Object></Delete>".getBytes(UTF_8);
        Supplier<RawRequest> request =
                () -> new RawRequest(endpoint, "POST", "/" + bucket.name() + "?delete").body(batch);

        request.get().signed().send().expectError(400, "InvalidRequest");
        request.get()
                .header("x-amz-checksum-sha512", Content.base64(Content.digest("SHA-512", batch)))
                .signed()
                .send()
                .expect(200);
    }

    @Test
    void anObjectHasTenTagsOf128And256Characters() {
        String longest = IntStream.range(0, 10)
                .mapToObj(i -> i + "k".repeat(127) + "=" + "v".repeat(256))
                .collect(Collectors.joining("&"));

        bucket.put("key", new byte[0], b -> b.tagging(longest));
        for (String tags :
                List.of(longest + "&eleventh", "k" + longest, longest + "v", "a=1&a=2", "aws:own=1", "a=%0A")) {
            assertRefused(400, "InvalidTag", () -> bucket.put("key", new byte[0], b -> b.tagging(tags)));
        }
    }

    @Test
    void anAclHasAHundredGrants() {
        s3.putBucketAcl(b -> b.bucket(bucket.name()).grantRead("id=root" + ",id=root".repeat(99)));

        assertRefused(
                400,
                "MalformedACLError",
                () -> s3.putBucketAcl(b -> b.bucket(bucket.name()).grantRead("id=root" + ",id=root".repeat(100))));
    }

    @Test
    void aPolicyHas20KiBHoweverItWasSaved() throws IOException {
        String policy = Admin.policy("'Effect':'Deny','Principal':'*','Action':'s3:DeleteBucket','Resource':'*'");
        String longest = policy + "\n".repeat(20 * Content.KIB - policy.length());
        Function<String, RawRequest> saved = text -> new RawRequest(endpoint, "PUT", "/" + bucket.name() + "?policy")
                .body(("\uFEFF" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE))
                .signed();

        saved.apply(longest).send().expect(204);
        saved.apply(longest + " ").send().expectError(400, "MalformedPolicy");
        assertThat(s3.getBucketPolicy(b -> b.bucket(bucket.name())).policy()).isEqualTo(longest);
    }

    @Test
    void aHeadHas16KiBOfLineAnd16KiBOfHeaders() throws IOException {
        String padding = "a".repeat(16 * Content.KIB);

        new RawRequest(endpoint, "GET", "/?x-padding=" + padding).send().expectError(400, "InvalidURI");
        new RawRequest(endpoint, "GET", "/")
                .header("x-padding", padding)
                .send()
                .expectError(400, "RequestHeaderSectionTooLarge");
    }

    @Test
    void documentsThatNeverArriveHoldUpNoOther() throws IOException {
        RawRequest stalled = new RawRequest(
                        endpoint,
                        "POST",
                        bucket.path("key") + "?uploadId="
                                + bucket.startUpload("key").id())
                .header("transfer-encoding", "chunked")
                .header("expect", "100-continue")
                .signedWithoutBody();
        List<RawConnection> connections = new ArrayList<>();
        try {
            for (int i = 0; i < 8; i++) {
                connections.add(new RawConnection(endpoint));
                connections.getLast().sendHead(stalled);
                connections.getLast().receive(stalled).expect(100);
            }
            s3.putBucketVersioning(b -> b.bucket(bucket.name()).versioningConfiguration(c -> c.status("Enabled")));
        } finally {
            for (RawConnection connection : connections) {
                connection.close();
            }
        }
    }

    private void assertLimit(String target, long limit, String code) throws IOException {
        answerToHead(target, limit).expect(100);
        answerToHead(target, limit + 1).expectError(400, code);
    }

    private RawResponse answerToHead(String target, long length) throws IOException {
        RawRequest request = new RawRequest(endpoint, "PUT", target)
                .header("content-length", length)
                .header("expect", "100-continue")
                .signedWithoutBody();
        try (RawConnection connection = new RawConnection(endpoint)) {
            connection.sendHead(request);
            return connection.receive(request);
        }
    }
}

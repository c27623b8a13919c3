package io.octavo.gateway.multipart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import io.octavo.storage.bytes.Bytes;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class CompletionTest {
    private static final String MD5_OF_A = "0cc175b9c0f1b6a831c399e269772661";
    private static final long ENOUGH = 5 << 20;

    private static UploadPart part(int number, long size) {
        Checksum crc = new Checksum(ChecksumAlgorithm.CRC32, Hasher.hash(ChecksumAlgorithm.CRC32, Bytes.utf8("a")), 0);
        return new UploadPart(number, size, Instant.EPOCH, new Digests(MD5_OF_A, crc));
    }

    private static PartList list(String extra, int... numbers) {
        String parts = IntStream.of(numbers)
                .mapToObj(n ->
                        "<Part><PartNumber>" + n + "</PartNumber><ETag>\"" + MD5_OF_A + "\"</ETag>" + extra + "</Part>")
                .collect(Collectors.joining());
        return PartList.parse(Bytes.utf8("<CompleteMultipartUpload>" + parts + "</CompleteMultipartUpload>"));
    }

    private static Digests join(ChecksumPlan plan, Map<String, String> headers) {
        return JoinedDigests.of(List.of(part(1, 1), part(2, 1)), plan, Headers.of(headers.entrySet()));
    }

    private static void assertRefused(S3Error expected, Executable action) {
        assertThatThrownBy(action::execute)
                .isInstanceOfSatisfying(
                        S3Exception.class, e -> assertThat(e.error()).isEqualTo(expected));
    }

    @Test
    void selectsTheListedPartsOfWhichOnlyTheLastMayBeSmall() {
        List<UploadPart> uploaded = List.of(part(1, ENOUGH), part(2, ENOUGH - 1), part(7, 0));

        assertThat(list("", 1, 7).select(uploaded)).containsExactly(uploaded.get(0), uploaded.get(2));
        assertRefused(S3Error.ENTITY_TOO_SMALL, () -> list("", 2, 7).select(uploaded));
    }

    @Test
    void refusesAListThatDoesNotDescribeTheUpload() {
        List<UploadPart> uploaded = List.of(part(1, ENOUGH));

        assertRefused(S3Error.MALFORMED_XML, () -> list(""));
        assertRefused(S3Error.INVALID_PART_ORDER, () -> list("", 1, 1));
        assertRefused(S3Error.INVALID_PART, () -> list("", 1, 2).select(uploaded));
        assertRefused(
                S3Error.INVALID_PART,
                () -> list("<ChecksumCRC32>AAAAAA==</ChecksumCRC32>", 1).select(uploaded));
    }

    @Test
    void recognisesARetryOnlyByTheSameParts() {
        List<UploadPart> joined = List.of(part(1, ENOUGH), part(3, 1));

        assertThat(list("", 1, 3).describes(joined)).isTrue();
        assertThat(list("", 1).describes(joined)).isFalse();
        assertThat(list("", 1, 2).describes(joined)).isFalse();
    }

    @Test
    void theEtagIsTheMd5OfThePartsMd5s() {
        assertThat(join(null, Map.of())).isEqualTo(new Digests("7b3c799ee8b11a11c798c8b41bed8502-2", null));
    }

    @Test
    void holdsTheObjectToTheChecksumAndTheSizeThatTheClientClaims() {
        ChecksumPlan full = new ChecksumPlan(ChecksumAlgorithm.CRC32, false);
        Map<String, String> right = Map.of("x-amz-checksum-crc32", "B4oZ1w==", "x-amz-mp-object-size", "2");

        assertThat(ChecksumText.format(join(full, right).checksum())).isEqualTo("B4oZ1w==");
        assertThat(join(null, right)).isEqualTo(join(full, right));
        assertRefused(S3Error.BAD_DIGEST, () -> join(full, Map.of("x-amz-checksum-crc32", "AAAAAA==")));
        assertRefused(S3Error.BAD_DIGEST, () -> join(full, Map.of("x-amz-checksum-type", "COMPOSITE")));
        assertRefused(S3Error.INVALID_REQUEST, () -> join(full, Map.of("x-amz-mp-object-size", "3")));
    }
}

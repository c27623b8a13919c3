package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestUpload;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.ChecksumType;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.UploadPartResponse;

class MultipartChecksumsTest extends SharedServerTest {
    private static final List<byte[]> PARTS = List.of(Content.random(1, Content.UPLOAD_PART), Content.random(2, 1000));
    private static final byte[] WHOLE = Content.concat(PARTS.get(0), PARTS.get(1));

    @Test
    void aCompositeChecksumCoversThePartsChecksums() {
        TestUpload upload = start(ChecksumType.COMPOSITE);

        String reported = upload.complete(putParts(upload), _ -> {}).checksumCRC32();

        byte[] composite = Content.crc32(Content.concat(Content.crc32(PARTS.get(0)), Content.crc32(PARTS.get(1))));
        assertThat(reported)
                .isEqualTo(Content.base64(composite) + "-2")
                .isEqualTo(bucket.head("key").checksumCRC32());
        assertThat(bucket.head("key").checksumType()).isEqualTo(ChecksumType.COMPOSITE);
        bucket.assertHolds("key", WHOLE);
    }

    @Test
    void aFullObjectChecksumCoversTheBytesAndIsChecked() {
        TestUpload upload = start(ChecksumType.FULL_OBJECT);
        List<CompletedPart> parts = putParts(upload);
        String checksum = Content.base64(Content.crc32(WHOLE));

        assertRefused(400, "BadDigest", () -> upload.complete(parts, b -> b.checksumCRC32("AAAAAA==")));
        bucket.assertLacks("key");
        upload.complete(parts, b -> b.checksumCRC32(checksum));

        assertThat(bucket.head("key").checksumCRC32()).isEqualTo(checksum);
        assertThat(bucket.head("key").checksumType()).isEqualTo(ChecksumType.FULL_OBJECT);
    }

    @Test
    void aPartWithAWrongChecksumDoesNotReplaceTheGoodOne() {
        TestUpload upload = start(ChecksumType.COMPOSITE);
        List<CompletedPart> parts = putParts(upload);

        assertRefused(400, "BadDigest", () -> upload.put(2, new byte[9], b -> b.checksumCRC32("AAAAAA==")));
        assertRefused(
                400,
                "InvalidPart",
                () -> upload.complete(parts.get(0), parts.get(1).copy(b -> b.checksumCRC32("AAAAAA=="))));

        upload.complete(parts, _ -> {});
        bucket.assertHolds("key", WHOLE);
    }

    private TestUpload start(ChecksumType type) {
        return bucket.startUpload(
                "key", b -> b.checksumAlgorithm(ChecksumAlgorithm.CRC32).checksumType(type));
    }

    private static List<CompletedPart> putParts(TestUpload upload) {
        return IntStream.rangeClosed(1, PARTS.size())
                .mapToObj(number -> {
                    UploadPartResponse put = upload.put(
                            number, PARTS.get(number - 1), b -> b.checksumAlgorithm(ChecksumAlgorithm.CRC32));
                    return CompletedPart.builder()
                            .partNumber(number)
                            .eTag(put.eTag())
                            .checksumCRC32(put.checksumCRC32())
                            .build();
                })
                .toList();
    }
}

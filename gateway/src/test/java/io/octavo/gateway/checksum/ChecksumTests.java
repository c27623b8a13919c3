package io.octavo.gateway.checksum;

import static io.octavo.gateway.error.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Headers;
import io.octavo.storage.bytes.Bytes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChecksumTests {
    private static Checksum checksumOf(ChecksumAlgorithm algorithm, Bytes bytes) {
        return new Checksum(algorithm, Hasher.hash(algorithm, bytes), 0);
    }

    private static UploadPart part(ChecksumAlgorithm algorithm, Bytes bytes) {
        return new UploadPart(1, bytes.length(), Instant.EPOCH, new Digests("", checksumOf(algorithm, bytes)));
    }

    private static ChecksumPlan plan(String algorithm, String type) {
        Map<String, String> headers = new HashMap<>();
        headers.put("x-amz-checksum-algorithm", algorithm);
        headers.put("x-amz-checksum-type", type);
        headers.values().removeIf(Objects::isNull);
        return MultipartChecksums.plan(Headers.of(headers.entrySet()));
    }

    /** The values come from zlib, OpenSSL, libxxhash and a bit-at-a-time CRC. */
    @ParameterizedTest
    @CsvSource({
        "CRC32, rATVbg==",
        "CRC32C, p+Geww==",
        "CRC64NVME, YyVF6s85Aug=",
        "SHA1, IOO43Qq6ArRll1U0pVJ28VRFhZA=",
        "SHA256, mHAGCMFKZddGOH8ef3hHJZtNHBeldLGHEFsg9OcpWFg=",
        "SHA512, eafjBCUWciaiTaOPWGivU8nKyzevP1TOvYbrwDxKJS10twV2XRqdGCufulzxRB8UsDOOOZYkKaFJfIU6SCiH0Q==",
        "MD5, nsOTaIiCMSN4QFQZcJXTqQ==",
        "XXHASH64, aL2gAbinl+4=",
        "XXHASH3, adIDpb8tQIc=",
        "XXHASH128, bXzabSYviCJp0gOlvy1Ahw=="
    })
    void agreesWithOtherImplementationsWhereverTheBytesAreSplit(ChecksumAlgorithm algorithm, String expected) {
        Bytes bytes = Bytes.utf8("123456789".repeat(300));
        for (int split = 0; split <= bytes.length(); split++) {
            Hasher hasher = Hasher.of(algorithm);
            hasher.update(bytes.slice(0, split));
            hasher.update(bytes.sliceFrom(split));
            assertThat(hasher.finish())
                    .isEqualTo(ChecksumText.parsePlain(algorithm, expected).value());
        }
    }

    @Test
    void crc64NvmeGivesTheCheckValueOfItsSpecification() {
        assertThat(Hasher.hash(ChecksumAlgorithm.CRC64NVME, Bytes.utf8("123456789")))
                .hasToString("ae8b14860a799888");
    }

    @ParameterizedTest
    @EnumSource(names = {"CRC32", "CRC32C", "CRC64NVME"})
    void combinesTheCrcsOfPartsIntoThatOfTheWhole(ChecksumAlgorithm algorithm) {
        Random random = new Random(7);
        List<Bytes> slices = new ArrayList<>();
        for (int length : new int[] {1000, 0, 1, 5 * 1024 * 1024 + 3, 255, 65_536}) {
            byte[] bytes = new byte[length];
            random.nextBytes(bytes);
            slices.add(Bytes.wrap(bytes));
            List<UploadPart> parts =
                    slices.stream().map(slice -> part(algorithm, slice)).toList();
            assertThat(MultipartChecksums.combine(new ChecksumPlan(algorithm, false), parts))
                    .isEqualTo(checksumOf(algorithm, Bytes.concat(slices)));
        }
    }

    @Test
    void takesACompositeChecksumOverThoseOfTheParts() {
        List<UploadPart> parts = Stream.of("A", "B", "C")
                .map(letter -> part(ChecksumAlgorithm.SHA256, Bytes.utf8(letter.repeat(5 * 1024 * 1024))))
                .toList();
        Checksum composite = MultipartChecksums.combine(new ChecksumPlan(ChecksumAlgorithm.SHA256, true), parts);
        assertThat(ChecksumText.format(composite)).isEqualTo("uWBwpe1dxI4Vw8Gf0X9ynOdw/SS6VBzfWm9giiv1sf4=-3");
        assertThat(ChecksumText.parse(ChecksumAlgorithm.SHA256, ChecksumText.format(composite)))
                .isEqualTo(composite);
        assertRefused(
                S3Error.INVALID_PART,
                () -> MultipartChecksums.combine(new ChecksumPlan(ChecksumAlgorithm.SHA1, true), parts));
    }

    @Test
    void plansACompositeChecksumWhereThereIsAChoice() {
        assertThat(plan(null, null)).isNull();
        assertThat(plan("crc32", null)).isEqualTo(new ChecksumPlan(ChecksumAlgorithm.CRC32, true));
        assertThat(plan("CRC32", "FULL_OBJECT")).isEqualTo(new ChecksumPlan(ChecksumAlgorithm.CRC32, false));
        assertThat(plan("CRC64NVME", null)).isEqualTo(new ChecksumPlan(ChecksumAlgorithm.CRC64NVME, false));
    }

    @ParameterizedTest
    @CsvSource({
        "SHA256,FULL_OBJECT",
        "XXHASH3,FULL_OBJECT",
        "CRC64NVME,COMPOSITE",
        ",COMPOSITE",
        "CRC16,",
        "CRC32,PARTIAL"
    })
    void refusesAPlanThatCannotBeFollowed(String algorithm, String type) {
        assertRefused(S3Error.INVALID_REQUEST, () -> plan(algorithm, type));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "bad",
                "AAAAAAAA",
                "AA AAAA==",
                "AAAAAA==-",
                "AAAAAA==-0",
                "AAAAAA==--1",
                "AAAAAA==-4294967297"
            })
    void refusesAnIllFormedValue(String text) {
        assertRefused(S3Error.INVALID_REQUEST, () -> ChecksumText.parse(ChecksumAlgorithm.CRC32, text));
    }
}

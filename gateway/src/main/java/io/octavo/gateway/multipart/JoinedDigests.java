package io.octavo.gateway.multipart;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.checksum.MultipartChecksums;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.Headers;
import io.octavo.storage.bytes.Bytes;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The digests of an object that is joined from upload parts, held to what the completing request says of it. */
public final class JoinedDigests {
    private static final String SIZE_HEADER = "x-amz-mp-object-size";

    private JoinedDigests() {}

    static Digests of(List<UploadPart> parts, @Nullable ChecksumPlan planned, Headers headers) {
        checkSize(parts, headers.get(SIZE_HEADER));
        Checksum claimed = ChecksumText.find(headers);
        String type = headers.get(ChecksumText.TYPE_HEADER);
        ChecksumPlan plan = planned == null && claimed != null ? planFor(claimed, type) : planned;
        if (plan == null) {
            return new Digests(etag(parts), null);
        }
        if (type != null && ChecksumText.isComposite(type) != plan.composite()) {
            throw S3Error.BAD_DIGEST.exception(
                    "The upload's checksum type is " + ChecksumText.type(plan.composite()) + ", not " + type + ".");
        }
        Checksum checksum = MultipartChecksums.combine(plan, parts);
        if (claimed != null && !agrees(claimed, checksum)) {
            throw S3Error.BAD_DIGEST.exception(
                    "The " + ChecksumText.header(claimed.algorithm()) + " is not the checksum of the listed parts.");
        }
        return new Digests(etag(parts), checksum);
    }

    /** An upload that began without a plan can still be checked, if its parts came with the right checksums. */
    private static ChecksumPlan planFor(Checksum claimed, @Nullable String type) {
        String algorithm = claimed.algorithm().name();
        String implied = ChecksumText.type(claimed.parts() > 0 || !algorithm.startsWith("CRC"));
        return requireNonNull(MultipartChecksums.plan(Headers.of(List.of(
                Map.entry(ChecksumText.ALGORITHM_HEADER, algorithm),
                Map.entry(ChecksumText.TYPE_HEADER, type == null ? implied : type)))));
    }

    /** A client may leave the {@code -N} off a composite checksum. */
    private static boolean agrees(Checksum claimed, Checksum actual) {
        return claimed.equals(actual) || claimed.equals(new Checksum(actual.algorithm(), actual.value(), 0));
    }

    private static void checkSize(List<UploadPart> parts, @Nullable String claimed) {
        long size = parts.stream().mapToLong(UploadPart::size).sum();
        if (claimed != null && Decimal.parse(claimed) != size) {
            throw S3Error.INVALID_REQUEST.exception(
                    "The listed parts have " + size + " bytes, but " + SIZE_HEADER + " is " + claimed + ".");
        }
    }

    public static String etag(List<UploadPart> parts) {
        Hasher md5 = Hasher.of(ChecksumAlgorithm.MD5);
        parts.forEach(part ->
                md5.update(Bytes.wrap(HexFormat.of().parseHex(part.digests().etag()))));
        return HexFormat.of().formatHex(md5.finish().toArray()) + "-" + parts.size();
    }
}

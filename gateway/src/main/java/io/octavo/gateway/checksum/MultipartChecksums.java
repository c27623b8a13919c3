package io.octavo.gateway.checksum;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Headers;
import io.octavo.storage.bytes.Bytes;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The checksum of an object that is uploaded in parts, which is found without reading the parts again. */
public final class MultipartChecksums {
    private MultipartChecksums() {}

    /**
     * What the headers of CreateMultipartUpload ask for, if anything.
     *
     * @throws S3Exception if the algorithm or the type is unknown, or they do not go together
     */
    public static @Nullable ChecksumPlan plan(Headers headers) {
        String name = headers.get(ChecksumText.ALGORITHM_HEADER);
        String type = headers.get(ChecksumText.TYPE_HEADER);
        if (name == null) {
            if (type != null) {
                throw S3Error.INVALID_REQUEST.exception(
                        "x-amz-checksum-type can only be used with x-amz-checksum-algorithm.");
            }
            return null;
        }
        ChecksumAlgorithm algorithm = ChecksumText.parseAlgorithm(name);
        boolean mayBeComposite = algorithm != ChecksumAlgorithm.CRC64NVME;
        boolean composite = type == null ? mayBeComposite : ChecksumText.isComposite(type);
        if (composite ? !mayBeComposite : CrcPolynomial.of(algorithm) == null) {
            throw S3Error.INVALID_REQUEST.exception(
                    "The " + ChecksumText.type(composite) + " checksum type cannot be used with " + algorithm + ".");
        }
        return new ChecksumPlan(algorithm, composite);
    }

    /**
     * The checksum of these upload parts in a row.
     *
     * @throws S3Exception if one of them has no checksum of the plan's algorithm
     */
    public static Checksum combine(ChecksumPlan plan, List<UploadPart> parts) {
        return plan.composite() ? composite(plan.algorithm(), parts) : fullObject(plan.algorithm(), parts);
    }

    /** The checksum of an object after an append. Null unless both have the same CRC of their bytes. */
    public static @Nullable Checksum extend(@Nullable Checksum object, @Nullable Checksum added, long addedLength) {
        if (object == null || added == null || object.parts() > 0 || object.algorithm() != added.algorithm()) {
            return null;
        }
        CrcPolynomial polynomial = CrcPolynomial.of(object.algorithm());
        return polynomial == null
                ? null
                : ofCrc(
                        object.algorithm(),
                        polynomial.concatenate(crcOf(object.value()), crcOf(added.value()), addedLength));
    }

    private static Checksum composite(ChecksumAlgorithm algorithm, List<UploadPart> parts) {
        Hasher hasher = Hasher.of(algorithm);
        parts.forEach(part -> hasher.update(valueOf(part, algorithm)));
        return new Checksum(algorithm, hasher.finish(), parts.size());
    }

    private static Checksum fullObject(ChecksumAlgorithm algorithm, List<UploadPart> parts) {
        CrcPolynomial polynomial = requireNonNull(CrcPolynomial.of(algorithm), "only CRCs can be concatenated");

        long crc = 0;
        for (UploadPart part : parts) {
            crc = polynomial.concatenate(crc, crcOf(valueOf(part, algorithm)), part.size());
        }
        return ofCrc(algorithm, crc);
    }

    private static long crcOf(Bytes value) {
        return ByteBuffer.allocate(Long.BYTES)
                .put(Long.BYTES - value.length(), value.toArray())
                .getLong(0);
    }

    private static Checksum ofCrc(ChecksumAlgorithm algorithm, long crc) {
        Bytes number = Bytes.wrap(ByteBuffer.allocate(Long.BYTES).putLong(crc).array());
        return new Checksum(algorithm, number.sliceFrom(Long.BYTES - Hasher.length(algorithm)), 0);
    }

    private static Bytes valueOf(UploadPart part, ChecksumAlgorithm algorithm) {
        Checksum checksum = part.digests().checksum();
        if (checksum == null || checksum.algorithm() != algorithm) {
            throw S3Error.INVALID_PART.exception("Part " + part.number() + " has no " + algorithm + " checksum.");
        }
        return checksum.value();
    }
}

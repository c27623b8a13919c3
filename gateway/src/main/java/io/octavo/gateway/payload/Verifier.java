package io.octavo.gateway.payload;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.Digests;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Body;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Hashes a payload as it passes, once for each algorithm that is needed, and holds the client to its promises. */
final class Verifier {
    /** Hashing this much takes nearly as long as writing a whole blob. */
    private static final int KEPT_BYTES_MAX = 2 << 20;

    private static final int KEPT_BYTES_MIN = 64 << 10;
    /** Tiny slices take far more memory than their bytes. */
    private static final int KEPT_SLICES_MAX = 512;

    private final Promises promises;
    private final @Nullable Bytes sha256;
    private final @Nullable ChecksumAlgorithm algorithm;
    private final Map<ChecksumAlgorithm, Hasher> hashers = new EnumMap<>(ChecksumAlgorithm.class);
    private final List<Bytes> kept = new ArrayList<>();
    private boolean keeps;

    /**
     * Starts on a payload.
     *
     * @param sha256 the hash that was signed, if one was
     * @param required the checksum to take whether or not it is promised; no other may be
     */
    Verifier(Promises promises, @Nullable Bytes sha256, @Nullable ChecksumAlgorithm required) {
        ChecksumAlgorithm promised = promises.algorithm();
        if (required != null && promised != null && promised != required) {
            throw S3Error.INVALID_REQUEST.exception(
                    "The upload or the object has " + required + " checksums, but this request has " + promised + ".");
        }
        this.promises = promises;
        this.sha256 = sha256;
        this.algorithm = required != null ? required : promised;
        hashers.computeIfAbsent(ChecksumAlgorithm.MD5, Hasher::of);
        if (sha256 != null) {
            hashers.computeIfAbsent(ChecksumAlgorithm.SHA256, Hasher::of);
        }
        if (algorithm != null) {
            hashers.computeIfAbsent(algorithm, Hasher::of);
        }
    }

    /**
     * Puts off hashing the end of a payload, if its source lets the slices be kept. The last blob is then on its way to the
     * disks during that work, and not only after it.
     */
    void update(Bytes slice, long bytesToCome, Body source) {
        long rest = bytesToCome + slice.length();
        if (!keeps && bytesToCome < KEPT_BYTES_MAX && rest >= KEPT_BYTES_MIN) {
            keeps = source.mayKeep((int) rest);
        }
        if (keeps && kept.size() < KEPT_SLICES_MAX) {
            kept.add(slice);
        } else {
            hashKept();
            hash(slice);
        }
    }

    private void hashKept() {
        kept.forEach(this::hash);
        kept.clear();
    }

    private void hash(Bytes slice) {
        for (Hasher hasher : hashers.values()) {
            hasher.update(slice);
        }
    }

    Digests finish(@Nullable Checksum fromTrailer) {
        hashKept();
        Map<ChecksumAlgorithm, Bytes> hashes = new EnumMap<>(ChecksumAlgorithm.class);
        hashers.forEach((each, hasher) -> hashes.put(each, hasher.finish()));
        if (sha256 != null) {
            requireSigned(sha256, requireNonNull(hashes.get(ChecksumAlgorithm.SHA256)));
        }
        Bytes md5 = requireNonNull(hashes.get(ChecksumAlgorithm.MD5));
        if (promises.md5() != null) {
            requireEqual("Content-MD5", promises.md5(), md5);
        }
        if (algorithm == null) {
            return new Digests(hex(md5), null);
        }
        Bytes value = requireNonNull(hashes.get(algorithm));
        Checksum promised = promises.inTrailer() != null ? requireNonNull(fromTrailer) : promises.inHeader();
        if (promised != null) {
            requireEqual(algorithm.name(), promised.value(), value);
        }
        return new Digests(hex(md5), new Checksum(algorithm, value, 0));
    }

    private static void requireSigned(Bytes signed, Bytes found) {
        if (!signed.equals(found)) {
            throw S3Error.X_AMZ_CONTENT_SHA256_MISMATCH
                    .exception()
                    .withDetail("ClientComputedContentSHA256", hex(signed))
                    .withDetail("S3ComputedContentSHA256", hex(found));
        }
    }

    private static void requireEqual(String name, Bytes promised, Bytes found) {
        if (!promised.equals(found)) {
            throw S3Error.BAD_DIGEST
                    .exception("The body does not match the " + name + " that came with it.")
                    .withDetail("ExpectedDigest", Base64.getEncoder().encodeToString(promised.toArray()))
                    .withDetail("CalculatedDigest", Base64.getEncoder().encodeToString(found.toArray()));
        }
    }

    private static String hex(Bytes bytes) {
        return HexFormat.of().formatHex(bytes.toArray());
    }
}

package io.octavo.gateway.payload;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The digests that a request's headers promise for its payload. At most one checksum is promised, in a header or as a
 * trailer.
 */
record Promises(
        @Nullable Bytes md5,
        @Nullable Checksum inHeader,
        @Nullable ChecksumAlgorithm inTrailer) {
    private static final String SDK_ALGORITHM_HEADER = "x-amz-sdk-checksum-algorithm";

    Promises {
        if (inHeader != null && inTrailer != null) {
            throw ChecksumText.moreThanOne();
        }
    }

    static Promises of(RequestHead head) {
        Promises promises = new Promises(
                md5(head.headers()), checksum(head.headers(), head.sentHeaders()), trailer(head.headers()));
        if (promises.algorithm() == null && head.sentHeaders().has(SDK_ALGORITHM_HEADER)) {
            throw S3Error.INVALID_REQUEST.exception(
                    SDK_ALGORITHM_HEADER + " needs an x-amz-checksum-* header or an x-amz-trailer.");
        }
        return promises;
    }

    static Promises ignoringChecksumHeaders(Headers headers) {
        return new Promises(md5(headers), null, trailer(headers));
    }

    static Promises ofForm(Headers fields) {
        return new Promises(md5(fields), checksum(fields, fields), null);
    }

    @Nullable
    ChecksumAlgorithm algorithm() {
        return inHeader != null ? inHeader.algorithm() : inTrailer;
    }

    private static @Nullable Bytes md5(Headers headers) {
        String text = headers.get("content-md5");
        if (text == null) {
            return null;
        }
        Bytes md5 = ChecksumText.decode(ChecksumAlgorithm.MD5, text);
        if (md5 == null) {
            throw S3Error.INVALID_DIGEST.exception().withDetail("Content-MD5", text);
        }
        return md5;
    }

    private static @Nullable Checksum checksum(Headers headers, Headers sent) {
        Checksum found = null;
        for (String name : headers.names()) {
            ChecksumAlgorithm algorithm = ChecksumText.algorithmOfHeader(name);
            if (algorithm == null) {
                continue;
            }
            Checksum checksum = ChecksumText.parsePlain(algorithm, requireNonNull(headers.get(name)));
            // The JavaScript SDK presigns, into the query, the checksum of a body that it has not been given.
            if (!sent.has(name) && checksum.value().equals(Hasher.hash(algorithm, Bytes.EMPTY))) {
                continue;
            }
            if (found != null) {
                throw ChecksumText.moreThanOne();
            }
            found = checksum;
        }
        return found;
    }

    private static @Nullable ChecksumAlgorithm trailer(Headers headers) {
        String name = headers.get(Framing.TRAILER_HEADER);
        if (name == null) {
            return null;
        }
        ChecksumAlgorithm algorithm = ChecksumText.algorithmOfHeader(name.trim().toLowerCase(Locale.ROOT));
        if (algorithm == null) {
            throw S3Error.INVALID_REQUEST.exception("x-amz-trailer must name one x-amz-checksum-* header.");
        }
        return algorithm;
    }
}

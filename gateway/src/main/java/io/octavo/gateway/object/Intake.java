package io.octavo.gateway.object;

import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Digests;
import io.octavo.gateway.encryption.ObjectCipher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.request.Headers;
import io.octavo.storage.bytes.Bytes;

/** Moves a client's bytes into a draft, within the size that one request may carry. */
public final class Intake {
    private static final long BYTES_MAX = 5L << 30;

    private Intake() {}

    /** The length for a draft: the declared one, or -1 if the body is sent in chunks without one. */
    public static long length(Headers headers, Payload payload) {
        if (payload.declaredLength().isEmpty() && !headers.has("transfer-encoding") && !headers.has("content-length")) {
            throw S3Error.MISSING_CONTENT_LENGTH.exception();
        }
        long length = payload.declaredLength().orElse(-1);
        checkSize(length);
        return length;
    }

    /** Returns once every byte has been verified, with the digests to store. */
    public static Digests transfer(Payload payload, ObjectCipher cipher, Draft draft, int partNumber) {
        return cipher.write(draft, partNumber, payload.declaredLength().orElse(-1), sink -> {
            for (Bytes slice = payload.next(); slice != null; slice = payload.next()) {
                checkSize(payload.size());
                sink.accept(slice);
            }
            return payload.digests();
        });
    }

    static void checkCopySize(long size) {
        if (size > BYTES_MAX) {
            throw S3Error.INVALID_REQUEST.exception("One request may copy at most 5 GiB. Copy the object in parts.");
        }
    }

    private static void checkSize(long size) {
        if (size > BYTES_MAX) {
            throw S3Error.ENTITY_TOO_LARGE
                    .exception("One request may carry at most 5 GiB. Upload the object in parts.")
                    .withDetail("ProposedSize", Long.toString(size))
                    .withDetail("MaxSizeAllowed", Long.toString(BYTES_MAX));
        }
    }
}

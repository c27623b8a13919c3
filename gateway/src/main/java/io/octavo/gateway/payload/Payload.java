package io.octavo.gateway.payload;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.Digests;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that a client means to send, decoded and verified as they stream.
 *
 * <p>Opening one finds every fault of the headers and reads nothing, because the first read sends 100 Continue. The
 * slices are provisional: only when {@link #next} has returned null has everything verified, and only then are there
 * {@link #digests}. After a refusal, every call repeats it.
 */
public final class Payload implements Body {
    private final Body source;
    private final OptionalLong declaredLength;
    private final Promises promises;
    private final Verifier verifier;

    private long size;
    private @Nullable Digests digests;
    private @Nullable S3Exception refusal;

    private Payload(Body source, OptionalLong declaredLength, Promises promises, Verifier verifier) {
        this.source = source;
        this.declaredLength = declaredLength;
        this.promises = promises;
        this.verifier = verifier;
    }

    public static Payload open(RequestHead head, Caller caller, Body raw) {
        return open(head, caller, raw, null);
    }

    /**
     * Opens an upload part or an append.
     *
     * @param required the algorithm of what it joins, if any: it is computed even if the client sends no checksum, and
     *     a checksum of another is refused
     */
    public static Payload open(RequestHead head, Caller caller, Body raw, @Nullable ChecksumAlgorithm required) {
        return decode(head.headers(), caller, raw, Promises.of(head), required);
    }

    /** Opens the body of CompleteMultipartUpload, whose {@code x-amz-checksum-*} headers are about the object. */
    public static Payload openIgnoringChecksumHeaders(RequestHead head, Caller caller, Body raw) {
        return decode(head.headers(), caller, raw, Promises.ignoringChecksumHeaders(head.headers()), null);
    }

    /** Opens the file of a POST form, whose digests are promised in fields. */
    public static Payload openFormFile(Headers fields, Body file) {
        Promises promises = Promises.ofForm(fields);
        return new Payload(file, OptionalLong.empty(), promises, new Verifier(promises, null, null));
    }

    private static Payload decode(
            Headers headers, Caller caller, Body raw, Promises promises, @Nullable ChecksumAlgorithm required) {
        Framing framing = Framing.of(headers, caller);
        if (promises.inTrailer() != null && !(framing instanceof Framing.Chunked chunked && chunked.hasTrailer())) {
            throw S3Error.MALFORMED_TRAILER.exception(
                    "x-amz-trailer announces a trailer, but x-amz-content-sha256 names a body without one.");
        }
        OptionalLong length = framing.declaredLength(headers);
        return switch (framing) {
            case Framing.Plain plain ->
                new Payload(raw, length, promises, new Verifier(promises, plain.sha256(), required));
            case Framing.Chunked chunked ->
                new Payload(
                        new ChunkedBody(raw, chunked, promises.inTrailer()),
                        length,
                        promises,
                        new Verifier(promises, null, required));
        };
    }

    /** The decoded length, to which the client is held. Empty if it gave none, and then the reader must set a limit. */
    public OptionalLong declaredLength() {
        return declaredLength;
    }

    /** Whether there is a Content-MD5 or a checksum, one of which some operations demand. */
    public boolean hasIntegrityCheck() {
        return promises.md5() != null || promises.algorithm() != null;
    }

    /** Never an empty slice, and never more in all than the declared length. */
    @Override
    public @Nullable Bytes next() {
        if (refusal != null) {
            throw refusal;
        }
        try {
            return digests == null ? pull() : null;
        } catch (S3Exception e) {
            refusal = e;
            throw e;
        }
    }

    /** Reads and verifies a payload that is small enough to hold, such as an XML document. */
    public Bytes readAll(int lengthMax) {
        requireWithin(declaredLength.orElse(0), lengthMax);
        // It grows with what arrives, so that a declared length alone takes no memory.
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (Bytes slice = next(); slice != null; slice = next()) {
            requireWithin(size, lengthMax);
            all.write(slice.array(), slice.offset(), slice.length());
        }
        return Bytes.wrap(all.toByteArray());
    }

    /** How many bytes have been read. */
    public long size() {
        return size;
    }

    /** The ETag and the checksum of a payload whose bytes have all been read. */
    public Digests digests() {
        if (next() != null) {
            throw new IllegalStateException("the payload has not been read to its end");
        }
        return requireNonNull(digests);
    }

    private @Nullable Bytes pull() {
        Bytes slice = source.next();
        while (slice != null && slice.isEmpty()) {
            slice = source.next();
        }
        if (slice == null) {
            if (size < declaredLength.orElse(0)) {
                throw wrongLength("ends after " + size + " of");
            }
            digests = verifier.finish(source instanceof ChunkedBody chunked ? chunked.trailerChecksum() : null);
            return null;
        }
        size += slice.length();
        if (size > declaredLength.orElse(Long.MAX_VALUE)) {
            throw wrongLength("is longer than");
        }
        verifier.update(slice, declaredLength.orElse(Long.MAX_VALUE) - size, source);
        return slice;
    }

    private S3Exception wrongLength(String how) {
        return S3Error.INCOMPLETE_BODY.exception(
                "The body " + how + " the " + declaredLength.orElseThrow() + " bytes that were declared.");
    }

    private void requireWithin(long length, int lengthMax) {
        if (length > lengthMax) {
            refusal = S3Error.MAX_MESSAGE_LENGTH_EXCEEDED.exception(
                    "The body of this request may have at most " + lengthMax + " bytes.");
            throw refusal;
        }
    }
}

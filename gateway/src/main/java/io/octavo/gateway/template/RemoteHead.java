package io.octavo.gateway.template;

import static java.util.Objects.requireNonNullElse;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.lock.Retention;
import io.octavo.cluster.model.Attributes;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.object.ETags;
import io.octavo.gateway.object.ObjectHeaders;
import io.octavo.gateway.remote.RemoteReply;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.HttpDates;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the headers of a template's answer say of an object. */
record RemoteHead(long size, Instant modified, Digests digests, Lock lock, Headers headers) {
    private static final Pattern ETAG = Pattern.compile("[!#-~]{1,128}");

    static RemoteHead of(RemoteReply reply) throws IOException {
        Headers headers = Headers.of(reply.headers().map().entrySet().stream()
                .flatMap(field -> field.getValue().stream().map(value -> Map.entry(field.getKey(), value)))
                .toList());
        long size = Decimal.parse(requireNonNullElse(headers.get("content-length"), ""));
        Instant modified = HttpDates.parse(requireNonNullElse(headers.get("last-modified"), ""));
        if (size < 0 || modified == null) {
            throw new IOException("an object has no length or no time");
        }
        String etag = etag(headers.get("etag"));
        return new RemoteHead(
                size, storable(modified), new Digests(etag, checksum(headers, etag)), lock(headers), headers);
    }

    static String etag(@Nullable String quoted) throws IOException {
        String etag = ETags.unquote(requireNonNullElse(quoted, ""));
        if (!ETAG.matcher(etag).matches()) {
            throw new IOException("an object has no usable ETag");
        }
        return etag;
    }

    /** Rows hold milliseconds since 1970. */
    static Instant storable(Instant time) {
        return Instant.ofEpochMilli(Math.max(0, time.toEpochMilli()));
    }

    Attributes attributes(UserId owner) {
        return ObjectHeaders.readOfAnySize(headers, owner).withLock(lock);
    }

    /** Its ETag then need not be an MD5. */
    boolean isEncrypted() {
        return headers.has("x-amz-server-side-encryption");
    }

    boolean countsTags() {
        return !requireNonNullElse(headers.get("x-amz-tagging-count"), "0").equals("0");
    }

    /** That of a multipart object is left out if the server does not say what it was taken over. */
    private static @Nullable Checksum checksum(Headers headers, String etag) {
        for (ChecksumAlgorithm algorithm : ChecksumAlgorithm.values()) {
            String text = headers.get(ChecksumText.header(algorithm));
            if (text != null) {
                Checksum checksum = ChecksumText.parse(algorithm, text);
                boolean clear = checksum.parts() > 0
                        || !etag.contains("-")
                        || ChecksumText.type(false).equals(headers.get(ChecksumText.TYPE_HEADER));
                return clear ? checksum : null;
            }
        }
        return null;
    }

    private static Lock lock(Headers headers) throws IOException {
        String mode = requireNonNullElse(headers.get("x-amz-object-lock-mode"), "");
        Retention retention = null;
        if (!mode.isEmpty()) {
            Instant until =
                    HttpDates.parseIso(requireNonNullElse(headers.get("x-amz-object-lock-retain-until-date"), ""));
            if (until == null || !mode.matches("GOVERNANCE|COMPLIANCE")) {
                throw new IOException("an object's retention cannot be read");
            }
            retention = new Retention(Retention.Mode.valueOf(mode), storable(until));
        }
        return new Lock(
                retention,
                "ON".equals(headers.get("x-amz-object-lock-legal-hold"))
                        ? Lock.LegalHold.ON
                        : Lock.LegalHold.NEVER_SET);
    }
}

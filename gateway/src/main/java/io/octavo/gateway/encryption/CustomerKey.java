package io.octavo.gateway.encryption;

import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.Peer;
import io.octavo.storage.bytes.Bytes;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** The key of SSE-C, which comes with every request and is never stored. No message and no text form shows it. */
public record CustomerKey(Bytes secret, String md5) {
    static final String PREFIX = "x-amz-server-side-encryption-customer-";
    private static final String SOURCE_PREFIX = "x-amz-copy-source-server-side-encryption-customer-";

    /** The key for the object that a request addresses, if it brings one. */
    public static @Nullable CustomerKey of(Headers headers, Peer peer) {
        return read(headers, PREFIX, peer);
    }

    /** The key for the source of a copy, if it brings one. */
    public static @Nullable CustomerKey ofSource(Headers headers, Peer peer) {
        return read(headers, SOURCE_PREFIX, peer);
    }

    private static @Nullable CustomerKey read(Headers headers, String prefix, Peer peer) {
        if (headers.names().stream().noneMatch(name -> name.startsWith(prefix))) {
            return null;
        }
        if (!peer.isPrivate()) {
            throw S3Error.INVALID_ARGUMENT.exception(
                    "A customer's key must come over HTTPS. If a proxy ends TLS for this server, declare it with --tls-proxy.");
        }
        String algorithm = required(headers, prefix + "algorithm");
        if (!algorithm.equals(EncryptionHeaders.AES256)) {
            throw S3Error.INVALID_ENCRYPTION_ALGORITHM.exception();
        }
        Bytes secret = decode(required(headers, prefix + "key"));
        if (secret.length() != Primitives.KEY_BYTES) {
            throw invalid(prefix + "key", "must be 32 bytes in base64");
        }
        Bytes md5 = Hasher.hash(ChecksumAlgorithm.MD5, secret);
        if (!md5.equals(decode(required(headers, prefix + "key-md5")))) {
            throw invalid(prefix + "key-md5", "is not the MD5 of the key");
        }
        return new CustomerKey(secret, Base64.getEncoder().encodeToString(md5.toArray()));
    }

    private static String required(Headers headers, String name) {
        String value = headers.get(name);
        if (value == null) {
            throw invalid(name, "is missing; a customer's key needs its algorithm, itself and its MD5");
        }
        return value;
    }

    private static Bytes decode(String base64) {
        try {
            return Bytes.wrap(Base64.getDecoder().decode(base64));
        } catch (IllegalArgumentException _) {
            return Bytes.EMPTY;
        }
    }

    private static S3Exception invalid(String header, String complaint) {
        return S3Error.INVALID_ARGUMENT
                .exception(header + " " + complaint + ".")
                .withDetail("ArgumentName", header);
    }

    @Override
    public String toString() {
        return "CustomerKey";
    }
}

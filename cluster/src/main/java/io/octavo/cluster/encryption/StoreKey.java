package io.octavo.cluster.encryption;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.security.GeneralSecurityException;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The secret from which the key of every blob is derived. Its text form shows nothing of it. */
public final class StoreKey {
    public static final int SECRET_BYTES_MIN = 32;

    private final SecretKeySpec secret;

    public StoreKey(Bytes secret) {
        if (secret.length() < SECRET_BYTES_MIN) {
            throw new IllegalArgumentException(
                    "a key needs at least " + SECRET_BYTES_MIN + " bytes, not " + secret.length());
        }
        this.secret = new SecretKeySpec(secret.toArray(), "HmacSHA256");
    }

    /** What a store keeps in order to recognize its key. */
    public Bytes check(UUID store) {
        return Bytes.wrap(derive("check", store, Bytes.EMPTY));
    }

    SecretKeySpec forBlob(UUID store, BlobId blob) {
        return new SecretKeySpec(derive("blob", store, blob.identity()), "AES");
    }

    private byte[] derive(String purpose, UUID store, Bytes subject) {
        Bytes input = new Encoder()
                .string("octavo 1 " + purpose)
                .u64(store.getMostSignificantBits())
                .u64(store.getLeastSignificantBits())
                .raw(subject)
                .finish();
        try {
            Mac mac = Mac.getInstance(secret.getAlgorithm());
            mac.init(secret);
            return mac.doFinal(input.toArray());
        } catch (GeneralSecurityException failure) {
            throw new IllegalStateException("this JDK lacks HMAC-SHA256", failure);
        }
    }
}

package io.octavo.gateway.encryption;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.storage.bytes.Bytes;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.IllegalBlockSizeException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The JDK's cryptography, as this package uses it. All keys have 256 bits. */
final class Primitives {
    static final int KEY_BYTES = 32;
    private static final SecureRandom RANDOM = new SecureRandom();

    private Primitives() {}

    static Bytes random(int length) {
        byte[] bytes = new byte[length];
        RANDOM.nextBytes(bytes);
        return Bytes.wrap(bytes);
    }

    /** HMAC-SHA256 of the purpose, a zero and the input. */
    static Bytes derive(Bytes key, String purpose, Bytes input) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key.toArray(), "HmacSHA256"));
            mac.update((purpose + '\0').getBytes(UTF_8));
            return Bytes.wrap(mac.doFinal(input.toArray()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks HMAC-SHA256", e);
        }
    }

    /** AES key wrap, of RFC 3394, which needs no nonce however many keys one key wraps. */
    static Bytes wrap(Bytes wrappingKey, Bytes key) {
        return wrap("AES/KW/NoPadding", wrappingKey, key);
    }

    /** The same with padding, of RFC 5649, for a secret of any length. */
    static Bytes wrapPadded(Bytes wrappingKey, Bytes secret) {
        return wrap("AES/KWP/NoPadding", wrappingKey, secret);
    }

    private static Bytes wrap(String algorithm, Bytes wrappingKey, Bytes key) {
        try {
            return Bytes.wrap(
                    keyWrap(algorithm, Cipher.ENCRYPT_MODE, wrappingKey).doFinal(key.toArray()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("a key cannot be wrapped", e);
        }
    }

    /** Null if this is not the key that wrapped it. */
    static @Nullable Bytes unwrap(Bytes wrappingKey, Bytes wrapped) {
        return unwrap("AES/KW/NoPadding", wrappingKey, wrapped);
    }

    static @Nullable Bytes unwrapPadded(Bytes wrappingKey, Bytes wrapped) {
        return unwrap("AES/KWP/NoPadding", wrappingKey, wrapped);
    }

    private static @Nullable Bytes unwrap(String algorithm, Bytes wrappingKey, Bytes wrapped) {
        try {
            return Bytes.wrap(
                    keyWrap(algorithm, Cipher.DECRYPT_MODE, wrappingKey).doFinal(wrapped.toArray()));
        } catch (IllegalBlockSizeException | BadPaddingException _) {
            return null;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("a key cannot be unwrapped", e);
        }
    }

    private static Cipher keyWrap(String algorithm, int mode, Bytes wrappingKey) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance(algorithm);
        cipher.init(mode, new SecretKeySpec(wrappingKey.toArray(), "AES"));
        return cipher;
    }
}

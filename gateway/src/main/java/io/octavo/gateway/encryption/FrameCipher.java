package io.octavo.gateway.encryption;

import io.octavo.cluster.secret.FrameSizes;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Encrypts and decrypts single frames: a salt, the ciphertext and a GCM tag.
 *
 * <p>Every request that writes draws a new salt, and the salt picks the key. So a part that is sent again, under the same
 * data key and with the same numbers, still never meets a used nonce. The nonce is the frame's place, so a frame is
 * refused anywhere else.
 */
final class FrameCipher {
    static final int SALT_BYTES = 16;
    private static final int TAG_BITS = (FrameSizes.OVERHEAD_BYTES - SALT_BYTES) * Byte.SIZE;

    private final Bytes dataKey;
    private final Cipher cipher;
    private Bytes salt = Bytes.EMPTY;
    private @Nullable SecretKeySpec key;

    FrameCipher(Bytes dataKey) {
        this.dataKey = dataKey;
        try {
            cipher = Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks AES-GCM", e);
        }
    }

    /** Turns an array that holds a salt and then plain bytes into their frame, in place. */
    Bytes encrypt(byte[] frame, int plainLength, int partNumber, long index) {
        try {
            begin(Cipher.ENCRYPT_MODE, frame, partNumber, index);
            return Bytes.wrap(frame, 0, SALT_BYTES + cipher.doFinal(frame, SALT_BYTES, plainLength, frame, SALT_BYTES));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("a frame cannot be encrypted", e);
        }
    }

    /** Returns a new array, and only if the frame is authentic. */
    Bytes decrypt(byte[] frame, int storedLength, int partNumber, long index) {
        try {
            begin(Cipher.DECRYPT_MODE, frame, partNumber, index);
            return Bytes.wrap(cipher.doFinal(frame, SALT_BYTES, storedLength - SALT_BYTES));
        } catch (GeneralSecurityException e) {
            throw new StorageException(
                    Fault.LOST, "frame " + index + " of upload part " + partNumber + " is not authentic", e);
        }
    }

    private void begin(int mode, byte[] frame, int partNumber, long index) throws GeneralSecurityException {
        if (!salt.equals(Bytes.wrap(frame, 0, SALT_BYTES))) {
            salt = Bytes.wrap(Arrays.copyOf(frame, SALT_BYTES));
            key = new SecretKeySpec(Primitives.derive(dataKey, "frames", salt).toArray(), "AES");
        }
        byte[] nonce = new Encoder(12).u32(partNumber).u64(index).finish().toArray();
        cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, nonce));
    }
}

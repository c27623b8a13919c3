package io.octavo.gateway.encryption;

import io.octavo.cluster.secret.Encryption;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A request's or a bucket's choice of a key of the keyring.
 *
 * @param keyId as the client spelled it; null for the built-in key
 */
record KeyChoice(Encryption.Scheme scheme, @Nullable String keyId) {
    static KeyChoice parse(@Nullable String algorithm, @Nullable String keyId) {
        if (EncryptionHeaders.KMS.equals(algorithm)) {
            return new KeyChoice(Encryption.Scheme.KMS, keyId == null || keyId.isEmpty() ? null : keyId);
        }
        if ("aws:kms:dsse".equals(algorithm)) {
            throw S3Error.NOT_IMPLEMENTED.exception("Two layers of encryption are not implemented.");
        }
        if (!EncryptionHeaders.AES256.equals(algorithm) || (keyId != null && !keyId.isEmpty())) {
            throw S3Exception.invalidArgument(
                    EncryptionHeaders.ALGORITHM,
                    Objects.requireNonNullElse(algorithm, ""),
                    "The algorithm must be AES256 or aws:kms, and a key id goes only with aws:kms.");
        }
        return new KeyChoice(Encryption.Scheme.S3, null);
    }

    String algorithm() {
        return scheme == Encryption.Scheme.KMS ? EncryptionHeaders.KMS : EncryptionHeaders.AES256;
    }

    /** The name in the keyring. Applications spell it as a name, as an alias or as the ARN of either. */
    String keyName() {
        return keyId == null
                ? Ciphers.BUILT_IN_KEY
                : keyId.replaceFirst("^(arn:aws:kms:[^:]*:[^:]*:)?(key|alias)/", "");
    }
}

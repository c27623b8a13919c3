package io.octavo.gateway.encryption;

import io.octavo.cluster.secret.Encryption;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.request.Headers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The headers that ask for a key of the keyring, and those that say how an object is encrypted. */
public final class EncryptionHeaders {
    static final String ALGORITHM = "x-amz-server-side-encryption";
    static final String KEY_ID = "x-amz-server-side-encryption-aws-kms-key-id";
    static final String AES256 = "AES256";
    static final String KMS = "aws:kms";

    private EncryptionHeaders() {}

    public static Response describe(Response response, @Nullable Encryption encryption, @Nullable CustomerKey key) {
        if (encryption == null) {
            return response;
        }
        return switch (encryption.scheme()) {
            case S3 -> response.header(ALGORITHM, AES256);
            case KMS -> response.header(ALGORITHM, KMS).header(KEY_ID, encryption.masterKey());
            case CUSTOMER ->
                response.header(CustomerKey.PREFIX + "algorithm", AES256)
                        .header(CustomerKey.PREFIX + "key-MD5", key == null ? null : key.md5());
        };
    }

    /** Refuses headers that name another kind of encryption than the one that an upload has. */
    public static void requireMet(Headers headers, @Nullable Encryption encryption) {
        String algorithm = headers.get(ALGORITHM);
        String keyId = headers.get(KEY_ID);
        if ((algorithm != null || keyId != null)
                && (encryption == null || KeyChoice.parse(algorithm, keyId).scheme() != encryption.scheme())) {
            throw S3Exception.invalidArgument(
                    ALGORITHM,
                    Objects.requireNonNullElse(algorithm, ""),
                    "The upload was not begun with this kind of encryption, and cannot take it later.");
        }
    }

    /** A read cannot ask for a kind of encryption. */
    public static void refuseOnRead(Headers headers) {
        String algorithm = headers.get(ALGORITHM);
        if (algorithm != null) {
            throw S3Exception.invalidArgument(ALGORITHM, algorithm, ALGORITHM + " goes only with a write.");
        }
    }
}

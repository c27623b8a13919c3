package io.octavo.gateway.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.cluster.account.AccessKey;
import io.octavo.gateway.error.S3Error;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Temporary credentials. Nothing of them is stored: the token says all, and the secret derives from it and from the
 * parent key's secret. So any gateway can check them, and they end with their parent.
 *
 * @param policy what they are narrowed to, as UTF-8
 */
public record Session(
        String keyId,
        String parentKeyId,
        Instant expiry,
        @Nullable Bytes policy) {
    /** The header, query parameter or form field that carries the token. */
    static final String TOKEN_NAME = "x-amz-security-token";

    private static final int VERSION = 1;
    private static final int SECRET_BYTES = 30;

    /** Reads what a token claims. Only comparing it with {@link #token} shows that the claim is true. */
    static Session claimedBy(String token) {
        try {
            Decoder in = new Decoder(Bytes.wrap(Base64.getUrlDecoder().decode(token)));
            in.version("a session token", VERSION);
            return new Session(
                    in.string(), in.string(), Instant.ofEpochMilli(in.varint()), in.optional(Decoder::bytes));
        } catch (IllegalArgumentException | FormatException _) {
            throw S3Error.INVALID_TOKEN.exception();
        }
    }

    public String token(AccessKey parent) {
        Bytes token = Bytes.concat(List.of(claims(), Bytes.wrap(derive(parent, "token"))));
        return Base64.getUrlEncoder().withoutPadding().encodeToString(token.toArray());
    }

    public AccessKey key(AccessKey parent) {
        String secret = Base64.getEncoder().encodeToString(Arrays.copyOf(derive(parent, "secret"), SECRET_BYTES));
        return new AccessKey(keyId, secret, parent.user());
    }

    private Bytes claims() {
        return new Encoder()
                .u8(VERSION)
                .string(keyId)
                .string(parentKeyId)
                .varint(expiry.toEpochMilli())
                .optional(policy, (text, out) -> out.bytes(text))
                .finish();
    }

    /** The prefix keeps this apart from every signature that the parent key makes. */
    private byte[] derive(AccessKey parent, String purpose) {
        return Hmac.sha256(("OCTAVO-SESSION" + parent.secret()).getBytes(UTF_8))
                .sign(purpose + '\n' + new String(claims().toArray(), StandardCharsets.ISO_8859_1));
    }
}

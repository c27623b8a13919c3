package io.octavo.gateway.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.gateway.error.S3Error;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * Access keys, and the signing keys that derive from them. Only the derivation is cached, under the secret itself, so a
 * key that is removed or replaced stops working at once.
 */
final class Keyring {
    private static final int CACHED_KEYS_MAX = 4096;

    private final AccessKeys keys;
    private final InstantSource clock;
    private final Cache<Scoped, Hmac> version4 = Caffeine.newBuilder()
            .maximumSize(CACHED_KEYS_MAX)
            .executor(Runnable::run)
            .build();
    private final Cache<AccessKey, Hmac> version2 = Caffeine.newBuilder()
            .maximumSize(CACHED_KEYS_MAX)
            .executor(Runnable::run)
            .build();

    private record Scoped(AccessKey key, String scope) {}

    Keyring(AccessKeys keys, InstantSource clock) {
        this.keys = keys;
        this.clock = clock;
    }

    /** A key, with the session that it belongs to if it is a temporary one. */
    record Signer(AccessKey key, @Nullable Session session) {
        Caller signed(Signing signing, @Nullable SignatureChain chunks) {
            return new Caller.Signed(key, session, signing, chunks);
        }
    }

    /** The stored key with this id or, if there is a token, the temporary one that it stands for. */
    Signer find(String id, @Nullable String token) {
        if (token == null || token.isEmpty()) {
            return new Signer(
                    keys.find(id)
                            .orElseThrow(() ->
                                    S3Error.INVALID_ACCESS_KEY_ID.exception().withDetail("AWSAccessKeyId", id)),
                    null);
        }
        Session session = Session.claimedBy(token);
        AccessKey parent = keys.find(session.parentKeyId())
                .filter(key -> session.keyId().equals(id) && Hmac.equalInConstantTime(session.token(key), token))
                .orElseThrow(S3Error.INVALID_TOKEN::exception);
        if (!clock.instant().isBefore(session.expiry())) {
            throw S3Error.EXPIRED_TOKEN.exception();
        }
        return new Signer(session.key(parent), session);
    }

    Hmac version4(AccessKey key, String scope) {
        return version4.get(new Scoped(key, scope), missing -> signingKey(missing.key(), missing.scope()));
    }

    Hmac version2(AccessKey key) {
        return version2.get(key, missing -> Hmac.sha1(missing.secret().getBytes(UTF_8)));
    }

    static Hmac signingKey(AccessKey key, String scope) {
        return signingKey(key.secret(), scope);
    }

    static Hmac signingKey(String secret, String scope) {
        Hmac hmac = Hmac.sha256(("AWS4" + secret).getBytes(UTF_8));
        for (String step : scope.split("/", -1)) {
            hmac = Hmac.sha256(hmac.sign(step));
        }
        return hmac;
    }
}

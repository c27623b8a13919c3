package io.octavo.gateway.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.cluster.model.AccessKey;
import io.octavo.gateway.error.S3Error;

/**
 * Access keys, and the signing keys that derive from them. Only the derivation is cached, under the secret itself, so a
 * key that is removed or replaced stops working at once.
 */
final class Keyring {
    private static final int CACHED_KEYS_MAX = 4096;

    private final AccessKeys keys;
    private final Cache<Scoped, Hmac> version4 = Caffeine.newBuilder()
            .maximumSize(CACHED_KEYS_MAX)
            .executor(Runnable::run)
            .build();
    private final Cache<AccessKey, Hmac> version2 = Caffeine.newBuilder()
            .maximumSize(CACHED_KEYS_MAX)
            .executor(Runnable::run)
            .build();

    private record Scoped(AccessKey key, String scope) {}

    Keyring(AccessKeys keys) {
        this.keys = keys;
    }

    AccessKey find(String id) {
        return keys.find(id)
                .orElseThrow(() -> S3Error.INVALID_ACCESS_KEY_ID.exception().withDetail("AWSAccessKeyId", id));
    }

    Hmac version4(AccessKey key, String scope) {
        return version4.get(new Scoped(key, scope), missing -> signingKey(missing.key(), missing.scope()));
    }

    Hmac version2(AccessKey key) {
        return version2.get(key, missing -> Hmac.sha1(missing.secret().getBytes(UTF_8)));
    }

    static Hmac signingKey(AccessKey key, String scope) {
        Hmac hmac = Hmac.sha256(("AWS4" + key.secret()).getBytes(UTF_8));
        for (String step : scope.split("/", -1)) {
            hmac = Hmac.sha256(hmac.sign(step));
        }
        return hmac;
    }
}

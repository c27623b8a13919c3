package io.octavo.gateway.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.cluster.account.AccessKey;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The sessions that browsers have begun on this node. They are in memory only. A token names the node, so that the
 * others know whom to ask.
 *
 * <p>A session has two secrets, and a request needs both. Scripts cannot read the cookie. The token is kept by the
 * console's origin, so a page elsewhere cannot send it, and another port of the host, which does get the cookie, lacks it.
 */
final class Sessions {
    static final Duration LIFETIME = Duration.ofHours(12);
    static final int PER_USER_MAX = 64;

    private static final int SECRET_BYTES = 32;

    private static final Pattern TOKEN = Pattern.compile("([1-9][0-9]{0,8})\\.[A-Za-z0-9_-]{43}");

    private final int node;
    private final InstantSource clock;
    private final SecureRandom random = new SecureRandom();

    /** By cookie, the oldest first. */
    private final Map<String, Session> open = new LinkedHashMap<>();

    record Session(String cookie, String token, AccessKey key, Instant expiry) {
        @Override
        public String toString() {
            return "Session[" + key.id() + "]";
        }
    }

    /** The node that has a token's session, if it is a token at all. */
    static Optional<Integer> homeOf(String token) {
        return Optional.of(TOKEN.matcher(token)).filter(Matcher::matches).map(found -> Integer.valueOf(found.group(1)));
    }

    Sessions(int node, InstantSource clock) {
        this.node = node;
        this.clock = clock;
    }

    /** A user with too many loses its own oldest, so nobody can push out another's. */
    synchronized Session open(AccessKey key) {
        Instant now = clock.instant();
        open.values().removeIf(session -> !now.isBefore(session.expiry));
        List<Session> own = open.values().stream()
                .filter(session -> session.key.user().equals(key.user()))
                .toList();
        if (own.size() >= PER_USER_MAX) {
            close(own.getFirst());
        }
        Session session = new Session(secret(), node + "." + secret(), key, now.plus(LIFETIME));
        open.put(session.cookie, session);
        return session;
    }

    synchronized Optional<Session> find(String cookie, String token) {
        return Optional.ofNullable(open.get(cookie))
                .filter(session -> same(session.token, token) && clock.instant().isBefore(session.expiry));
    }

    synchronized void close(Session session) {
        open.remove(session.cookie);
    }

    static boolean same(String secret, String given) {
        return MessageDigest.isEqual(given.getBytes(UTF_8), secret.getBytes(UTF_8));
    }

    private String secret() {
        byte[] bytes = new byte[SECRET_BYTES];
        random.nextBytes(bytes);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}

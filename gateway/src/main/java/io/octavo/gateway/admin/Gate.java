package io.octavo.gateway.admin;

import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.cluster.model.AccessKey;
import io.octavo.cluster.model.UserId;
import io.octavo.gateway.auth.Authenticator;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.request.RequestHead;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Says who is calling the admin API, and lets browsers sign in and out. */
public final class Gate {
    static final AdminCall<SignIn, SignedIn> SIGN_IN = new AdminCall<>("sign-in", SignIn.class, SignedIn.class);
    static final AdminCall<AdminCall.Empty, AdminCall.Empty> SIGN_OUT =
            new AdminCall<>("sign-out", AdminCall.Empty.class, AdminCall.Empty.class);

    /** A header. A download cannot set one, so a GET may have it as a query parameter. */
    static final String TOKEN = "x-octavo-token";

    private static final int KEY_LENGTH_MAX = 1024;

    private final Authenticator authenticator;
    private final AccessKeys keys;
    private final Predicate<UserId> isEnabled;
    private final Sessions sessions;

    record SignIn(@Nullable String accessKey, @Nullable String secretKey) {
        @Override
        public String toString() {
            return "SignIn[" + accessKey + "]";
        }
    }

    record SignedIn(String token, String expires) {}

    /** Root is always enabled, and {@code isEnabled} is not asked about it. */
    public Gate(AccessKeys keys, Predicate<UserId> isEnabled, InstantSource clock) {
        this.authenticator = new Authenticator(keys, clock, null);
        this.keys = keys;
        this.isEnabled = isEnabled;
        this.sessions = new Sessions(clock);
    }

    /** A second line of defence: no page but the console has a token. */
    static void refuseOtherSites(RequestHead head) {
        String site = head.sentHeaders().get("sec-fetch-site");
        if (site != null && !site.equals("same-origin") && !site.equals("none")) {
            throw new AdminRefusal(403, "The admin API answers no page but its own console");
        }
    }

    static boolean claimsSession(RequestHead head) {
        return token(head) != null;
    }

    AccessKey signer(RequestHead head) {
        if (!(authenticator.authenticate(head, null) instanceof Caller.Signed signed) || signed.session() != null) {
            throw new AdminRefusal(
                    403, "The admin API needs a session, or a signature by the root key or a user's lasting key");
        }
        if (!mayEnter(signed.key())) {
            throw new AdminRefusal(403, "The user of this access key is disabled");
        }
        return signed.key();
    }

    /** The key is looked up every time, so a session ends with it, and with its user. */
    Sessions.Session session(RequestHead head) {
        String token = Objects.requireNonNullElse(token(head), "");
        Sessions.Session session = SessionCookie.read(head).stream()
                .flatMap(cookie -> sessions.find(cookie, token).stream())
                .findFirst()
                .orElseThrow(() -> new AdminRefusal(401, "There is no such session on this node. Sign in again"));
        if (!keys.find(session.key().id()).equals(Optional.of(session.key())) || !mayEnter(session.key())) {
            sessions.close(session);
            throw new AdminRefusal(401, "The session's key has been revoked, or its user disabled");
        }
        return session;
    }

    SignedIn signIn(SignIn request, RequestHead head, Response response) {
        // No form can send this type, and no script of another origin without a preflight, which is refused.
        if (!String.valueOf(head.header("content-type")).startsWith("application/json")) {
            throw new AdminRefusal(415, "The Content-Type must be application/json");
        }
        String secret = Objects.requireNonNullElse(request.secretKey, "");
        AccessKey key = Optional.ofNullable(request.accessKey)
                .filter(id -> !id.isEmpty() && id.length() <= KEY_LENGTH_MAX)
                .flatMap(keys::find)
                .filter(found -> Sessions.same(found.secret(), secret))
                .orElseThrow(() -> new AdminRefusal(403, "The access key or the secret key is wrong"));
        if (!mayEnter(key)) {
            throw new AdminRefusal(403, "The user of this access key is disabled");
        }
        Sessions.Session session = sessions.open(key);
        SessionCookie.write(head, response, session.cookie(), Sessions.LIFETIME);
        return new SignedIn(session.token(), HttpDates.formatIso(session.expiry()));
    }

    AdminCall.Empty signOut(RequestHead head, Response response) {
        sessions.close(session(head));
        SessionCookie.write(head, response, "", Duration.ZERO);
        return new AdminCall.Empty();
    }

    private boolean mayEnter(AccessKey key) {
        return key.user().equals(UserId.ROOT) || isEnabled.test(key.user());
    }

    private static @Nullable String token(RequestHead head) {
        String sent = head.sentHeaders().get(TOKEN);
        return sent == null && head.method().equals("GET") ? head.parameter(TOKEN) : sent;
    }
}

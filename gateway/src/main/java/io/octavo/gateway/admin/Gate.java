package io.octavo.gateway.admin;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.gateway.auth.Authenticator;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.request.RequestHead;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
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

    /** Long enough for the other node to wait for a tablet that moves. */
    private static final Duration DEADLINE = Duration.ofSeconds(15);

    private final Authenticator authenticator;
    private final AccessKeys keys;
    private final Predicate<UserId> isEnabled;
    private final Sessions sessions;
    private final Colleagues colleagues;
    private final Colleagues.Errand<Proof, Holder> check;
    private final Colleagues.Errand<Proof, AdminCall.Empty> end;

    /** What a browser has sent to show that it has a session. */
    record Proof(List<String> cookies, String token) {
        @Override
        public String toString() {
            return "Proof";
        }
    }

    record Holder(String accessKey) {}

    record SignIn(@Nullable String accessKey, @Nullable String secretKey) {
        @Override
        public String toString() {
            return "SignIn[" + accessKey + "]";
        }
    }

    record SignedIn(String token, String expires) {}

    /** Root is always enabled, and {@code isEnabled} is not asked about it. */
    public Gate(AccessKeys keys, Predicate<UserId> isEnabled, InstantSource clock, Colleagues colleagues) {
        this.authenticator = new Authenticator(keys, clock, null);
        this.keys = keys;
        this.isEnabled = isEnabled;
        this.sessions = new Sessions(colleagues.self(), clock);
        this.colleagues = colleagues;
        check = colleagues.share(
                "session/check",
                Proof.class,
                Holder.class,
                DEADLINE,
                proof -> new Holder(own(proof).key().id()));
        end = colleagues.share("session/end", Proof.class, AdminCall.Empty.class, DEADLINE, proof -> {
            find(proof).ifPresent(sessions::close);
            return new AdminCall.Empty();
        });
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

    /** Asks the node that began the session, so a balancer may send each request anywhere. */
    AccessKey sessionKey(RequestHead head) {
        Proof proof = proof(head);
        return keys.find(check.at(homeOf(proof), proof).accessKey).orElseThrow(Gate::ended);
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
        Proof proof = proof(head);
        end.at(homeOf(proof), proof);
        SessionCookie.write(head, response, "", Duration.ZERO);
        return new AdminCall.Empty();
    }

    /** The key is looked up every time, so a session ends with it, and with its user. */
    private Sessions.Session own(Proof proof) {
        Sessions.Session session = find(proof).orElseThrow(Gate::ended);
        if (!keys.find(session.key().id()).equals(Optional.of(session.key())) || !mayEnter(session.key())) {
            sessions.close(session);
            throw new AdminRefusal(401, "The session's key has been revoked, or its user disabled");
        }
        return session;
    }

    private Optional<Sessions.Session> find(Proof proof) {
        return proof.cookies.stream()
                .flatMap(cookie -> sessions.find(cookie, proof.token).stream())
                .findFirst();
    }

    private int homeOf(Proof proof) {
        return Sessions.homeOf(proof.token).filter(colleagues::isUp).orElseThrow(Gate::ended);
    }

    private static Proof proof(RequestHead head) {
        return new Proof(SessionCookie.read(head), Objects.requireNonNullElse(token(head), ""));
    }

    private static AdminRefusal ended() {
        return new AdminRefusal(401, "There is no such session, or the node that began it has stopped. Sign in again");
    }

    private boolean mayEnter(AccessKey key) {
        return key.user().equals(UserId.ROOT) || isEnabled.test(key.user());
    }

    private static @Nullable String token(RequestHead head) {
        String sent = head.sentHeaders().get(TOKEN);
        return sent == null && head.method().equals("GET") ? head.parameter(TOKEN) : sent;
    }
}

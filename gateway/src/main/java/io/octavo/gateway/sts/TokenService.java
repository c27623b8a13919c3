package io.octavo.gateway.sts;

import static java.util.Objects.requireNonNull;

import io.octavo.gateway.access.Access;
import io.octavo.gateway.access.Subject;
import io.octavo.gateway.auth.Authenticator;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.auth.Secrets;
import io.octavo.gateway.auth.Session;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.policy.Asker;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.policy.Policy;
import io.octavo.gateway.policy.PolicyText;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.Parameter;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.bytes.Bytes;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** AssumeRole and GetCallerIdentity. There are no roles: the credentials are the caller's own, narrowed by a policy. */
public final class TokenService {
    private static final String NAMESPACE = "https://sts.amazonaws.com/doc/2011-06-15/";
    private static final int BODY_BYTES_MAX = 16 * 1024;
    /** AWS's limit. The policy travels in the token, so every request carries it. */
    private static final int POLICY_BYTES_MAX = 2048;

    private static final Duration LIFETIME_MIN = Duration.ofMinutes(15);
    private static final Duration LIFETIME_DEFAULT = Duration.ofHours(1);
    private static final Duration LIFETIME_MAX = Duration.ofHours(12);
    private static final Set<String> PARAMETERS =
            Set.of("Action", "Version", "RoleArn", "RoleSessionName", "ExternalId", "DurationSeconds", "Policy");

    private final Authenticator authenticator;

    public TokenService(Authenticator authenticator) {
        this.authenticator = authenticator;
    }

    /**
     * The signature covers the body without naming its hash, so the body is read first. Refusals are sent from here, since
     * STS spells them in its own way.
     *
     * @param accessOf puts a caller before the authorizer
     */
    public void serve(RequestHead head, Body body, Response response, Function<Caller, Access> accessOf) {
        try {
            Bytes form = Payload.open(head, Caller.ANONYMOUS, body).readAll(BODY_BYTES_MAX);
            Map<String, String> parameters = parameters(head, form);
            String action = parameters.getOrDefault("Action", "");
            if (!action.equals("AssumeRole") && !action.equals("GetCallerIdentity")) {
                throw S3Error.INVALID_ACTION.exception("The only actions are AssumeRole and GetCallerIdentity.");
            }
            if (!(authenticator.authenticateForSts(head, form) instanceof Caller.Signed caller)) {
                throw S3Error.ACCESS_DENIED.exception("Access Denied: the request is not signed.");
            }
            Access access = accessOf.apply(caller);
            XmlWriter xml = XmlWriter.document(action + "Response", NAMESPACE).start(action + "Result");
            response.send(
                    action.equals("AssumeRole") ? assumeRole(xml, caller, access, parameters) : identity(xml, access));
        } catch (S3Exception e) {
            response.status(e.error().status())
                    .send(XmlWriter.document("ErrorResponse", NAMESPACE)
                            .start("Error")
                            .element("Type", "Sender")
                            .element("Code", e.error().code())
                            .element("Message", e.getMessage()));
        }
    }

    private static XmlWriter identity(XmlWriter xml, Access access) {
        Asker user = requireNonNull(access.identity().user());
        return xml.element("UserId", user.id()).element("Account", user.id()).element("Arn", user.arn());
    }

    private static XmlWriter assumeRole(
            XmlWriter xml, Caller.Signed caller, Access access, Map<String, String> parameters) {
        if (caller.session() != null) {
            throw S3Error.ACCESS_DENIED.exception("Access Denied: temporary credentials cannot make further ones.");
        }
        access.require(Permission.ASSUME_ROLE, new Subject("", null, "", null, null));
        for (String name : parameters.keySet()) {
            if (!PARAMETERS.contains(name)) {
                throw S3Error.VALIDATION_ERROR.exception("The parameter " + name + " is not implemented here.");
            }
        }
        Instant expiry =
                access.now().plus(lifetime(parameters.get("DurationSeconds"))).truncatedTo(ChronoUnit.SECONDS);
        Session session =
                new Session(Secrets.newKeyId("ASIA"), caller.key().id(), expiry, policy(parameters.get("Policy")));
        Asker user = requireNonNull(access.identity().user());
        return xml.start("Credentials")
                .element("AccessKeyId", session.keyId())
                .element("SecretAccessKey", session.key(caller.key()).secret())
                .element("SessionToken", session.token(caller.key()))
                .element("Expiration", expiry)
                .end()
                .start("AssumedRoleUser")
                .element("AssumedRoleId", user.id() + ":" + parameters.getOrDefault("RoleSessionName", session.keyId()))
                .element("Arn", user.arn());
    }

    private static Duration lifetime(@Nullable String seconds) {
        Duration lifetime = seconds == null ? LIFETIME_DEFAULT : Duration.ofSeconds(Decimal.parse(seconds));
        if (lifetime.compareTo(LIFETIME_MIN) < 0 || lifetime.compareTo(LIFETIME_MAX) > 0) {
            throw S3Error.VALIDATION_ERROR.exception("DurationSeconds must be from %d to %d."
                    .formatted(LIFETIME_MIN.toSeconds(), LIFETIME_MAX.toSeconds()));
        }
        return lifetime;
    }

    private static @Nullable Bytes policy(@Nullable String sent) {
        if (sent == null) {
            return null;
        }
        try {
            Bytes text = PolicyText.clean(Bytes.utf8(sent));
            if (text.length() > POLICY_BYTES_MAX) {
                throw S3Error.MALFORMED_POLICY.exception(
                        "A session's policy may have at most " + POLICY_BYTES_MAX + " bytes.");
            }
            Policy.parse(text, Policy.Kind.IDENTITY);
            return text;
        } catch (S3Exception e) {
            throw S3Error.MALFORMED_POLICY_DOCUMENT.exception(e.getMessage());
        }
    }

    private static Map<String, String> parameters(RequestHead head, Bytes form) {
        List<Parameter> all = new ArrayList<>(head.parameters());
        all.addAll(RequestHead.parseQuery(new String(form.toArray(), StandardCharsets.ISO_8859_1)));
        Map<String, String> parameters = new HashMap<>();
        for (Parameter parameter : all) {
            if (parameters.put(parameter.name(), parameter.value()) != null) {
                throw S3Error.VALIDATION_ERROR.exception("The parameter " + parameter.name() + " is given twice.");
            }
        }
        return parameters;
    }
}

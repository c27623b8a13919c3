package io.octavo.gateway.access;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.auth.Signing;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.policy.ConditionKey;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.policy.Policy;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.Peer;
import io.octavo.gateway.request.RequestHead;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The authorizer, as one request puts its questions to it.
 *
 * @param asked the headers that say what is to be written. They are the request's own, unless a form, an XML body or the
 *     start of a multipart upload says it instead; only a policy that tests one asks for them.
 */
public record Access(
        Authorizer authorizer,
        Identity identity,
        @Nullable Signing signing,
        RequestHead head,
        Peer peer,
        Instant now,
        Supplier<Headers> asked) {
    private static final Set<String> ASKED_HEADERS = Stream.concat(
                    Stream.of(RequestFacts.TAGGING_HEADER),
                    RequestFacts.ASKED_KEYS.stream().map(ConditionKey::header))
            .collect(Collectors.toUnmodifiableSet());

    /** Refuses a caller whose user is disabled. */
    public static Access of(Authorizer authorizer, Caller caller, RequestHead head, Peer peer, Instant now) {
        Signing signing = caller instanceof Caller.Signed signed ? signed.signing() : null;
        return new Access(authorizer, authorizer.identify(caller), signing, head, peer, now, head::headers);
    }

    /** Those of the headers that a policy can test, to be kept with a multipart upload. None holds a secret. */
    public static List<Attributes.Field> testable(Headers headers) {
        return headers.names().stream()
                .filter(ASKED_HEADERS::contains)
                .map(name -> new Attributes.Field(name, requireNonNull(headers.get(name))))
                .toList();
    }

    public Access asking(Supplier<Headers> other) {
        return new Access(authorizer, identity, signing, head, peer, now, other);
    }

    /** The permission turns into its twin for versions if the subject names one. */
    public boolean allows(Permission permission, Subject subject) {
        Permission exact = exact(permission, subject);
        return authorizer.allows(identity, exact, subject, new RequestFacts(this, exact, subject, null));
    }

    public void require(Permission permission, Subject subject) {
        if (!allows(permission, subject)) {
            throw denied(permission, subject);
        }
    }

    /** Turns a caller away before its body is read, if nothing in that body could get it the permission. */
    public void requireSomewhere(Permission permission, Bucket bucket) {
        if (!authorizer.mayAllow(identity, permission, bucket)
                && !authorizer.mayAllow(identity, permission.onVersion(), bucket)) {
            throw denied(permission, Subject.of(bucket, "", null));
        }
    }

    /** Whether the caller may learn that a key has no object, which a listing with that prefix would show. */
    public boolean mayList(Bucket bucket, String key) {
        Subject subject = Subject.of(bucket, "", null);
        return authorizer.allows(
                identity,
                Permission.LIST_BUCKET,
                subject,
                new RequestFacts(this, Permission.LIST_BUCKET, subject, key));
    }

    /** Whether the bucket belongs in the caller's list of buckets. Those that a user with a policy creates are root's. */
    public boolean sees(Bucket bucket) {
        Policy policy = identity.policy();
        return identity.is(UserId.ROOT)
                || identity.is(bucket.owner())
                || (policy != null && policy.mayAllow(identity.user(), Permission.LIST_BUCKET, bucket.name()))
                || (policy != null
                        && bucket.owner().equals(UserId.ROOT)
                        && policy.mayAllow(identity.user(), Permission.CREATE_BUCKET, bucket.name()));
    }

    /** Whether the request asks to bypass governance retention, and may. */
    public boolean bypassesGovernance(Subject subject) {
        return "true".equalsIgnoreCase(head.header("x-amz-bypass-governance-retention"))
                && allows(Permission.BYPASS_GOVERNANCE_RETENTION, subject);
    }

    public static S3Exception denied(Permission permission, Subject subject) {
        return S3Error.ACCESS_DENIED.exception("Access Denied: the caller lacks "
                + exact(permission, subject).action() + " on " + subject.arn() + ".");
    }

    private static Permission exact(Permission permission, Subject subject) {
        return subject.versionId() == null ? permission : permission.onVersion();
    }
}

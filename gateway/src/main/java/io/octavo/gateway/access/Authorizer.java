package io.octavo.gateway.access;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.User;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Users;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.auth.Signing;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.policy.Asker;
import io.octavo.gateway.policy.Facts;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.policy.Policy;
import io.octavo.gateway.policy.Policy.Verdict;
import io.octavo.gateway.policy.Question;
import io.octavo.storage.bytes.Bytes;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one evaluator. A Deny in any policy wins; then something must allow; and otherwise the answer is no. */
public final class Authorizer {
    private static final int CACHED_BYTES_MAX = 2 << 20;
    private static final Asker ROOT = new Asker(UserId.ROOT.value(), UserId.ROOT.value());
    /** A bucket's policy cannot deny these to its owner or to root, or a mistake in it could never be undone. */
    private static final Set<Permission> WAY_BACK =
            EnumSet.of(Permission.GET_BUCKET_POLICY, Permission.PUT_BUCKET_POLICY, Permission.DELETE_BUCKET_POLICY);

    private final Users users;
    private final LoadingCache<Bytes, Policy> bucketPolicies = cache(Policy.Kind.BUCKET);
    private final LoadingCache<Bytes, Policy> identityPolicies = cache(Policy.Kind.IDENTITY);

    public Authorizer(Users users) {
        this.users = users;
    }

    /** Refuses the key of a user that is disabled or gone. */
    Identity identify(Caller caller) {
        if (!(caller instanceof Caller.Signed signed)) {
            return Identity.ANONYMOUS;
        }
        Policy sessionPolicy = signed.session() == null
                ? null
                : identityPolicy(signed.session().policy());
        if (signed.key().user().equals(UserId.ROOT)) {
            return new Identity(ROOT, null, sessionPolicy);
        }
        User user = users.find(signed.key().user())
                .filter(User::enabled)
                .orElseThrow(() -> S3Error.INVALID_ACCESS_KEY_ID
                        .exception("The user of this access key is disabled.")
                        .withDetail("AWSAccessKeyId", signed.key().id()));
        return new Identity(new Asker(user.id().value(), user.name()), identityPolicy(user.policy()), sessionPolicy);
    }

    public @Nullable Policy policyOf(@Nullable Bucket bucket) {
        Bytes text = bucket == null ? null : bucket.settings().get(BucketSetting.POLICY);
        return text == null ? null : bucketPolicies.get(text);
    }

    boolean allows(Identity identity, Permission permission, Subject subject, Facts facts) {
        Bucket bucket = subject.bucket();
        Policy shared = policyOf(bucket);
        boolean root = identity.is(UserId.ROOT);
        if (shared == null && identity.policy() == null && identity.sessionPolicy() == null) {
            return root || Entitlements.include(identity, permission, subject);
        }
        Question question = new Question(identity.user(), permission, subject.arn(), facts);
        Verdict own = judge(identity.policy(), question);
        if (own == Verdict.DENY
                || (identity.sessionPolicy() != null && judge(identity.sessionPolicy(), question) != Verdict.ALLOW)) {
            return false;
        }
        Verdict ofBucket = judge(shared, question);
        if (ofBucket == Verdict.DENY) {
            return WAY_BACK.contains(permission)
                    && (root || identity.actsAsOwner(requireNonNull(bucket).owner()));
        }
        return root
                || own == Verdict.ALLOW
                || (ofBucket == Verdict.ALLOW && !isRestricted(requireNonNull(bucket), requireNonNull(shared)))
                || Entitlements.include(identity, permission, subject);
    }

    /** False only if the permission is allowed on nothing in the bucket, whatever the request's body turns out to say. */
    boolean mayAllow(Identity identity, Permission permission, Bucket bucket) {
        return identity.is(UserId.ROOT)
                || Entitlements.include(identity, permission, Subject.of(bucket, "", null))
                || Stream.of(identity.policy(), policyOf(bucket))
                        .anyMatch(policy ->
                                policy != null && policy.mayAllow(identity.user(), permission, bucket.name()));
    }

    /**
     * The permissions that a key's requests might be allowed in a bucket or, without one, on the service. It is for
     * choosing what to offer, and decides no request: a Deny, a condition and an object's own ACL are not considered.
     */
    public List<Permission> prospects(AccessKey key, @Nullable Bucket bucket) {
        Identity identity = identify(new Caller.Signed(key, null, Signing.V4_HEADER, null));
        Policy own = identity.policy();
        return Stream.of(Permission.values())
                .filter(permission -> switch (permission.basis()) {
                    case ANY_USER -> false;
                    case USER_WITHOUT_POLICY ->
                        bucket == null && (own == null || own.mayAllow(identity.user(), permission));
                    default -> bucket != null && mayAllow(identity, permission, bucket);
                })
                .toList();
    }

    private static boolean isRestricted(Bucket bucket, Policy policy) {
        return policy.isPublic() && PublicAccessBlock.of(bucket).restrictPublicBuckets();
    }

    private static Verdict judge(@Nullable Policy policy, Question question) {
        return policy == null ? Verdict.SILENT : policy.judge(question);
    }

    private @Nullable Policy identityPolicy(@Nullable Bytes text) {
        return text == null ? null : identityPolicies.get(text);
    }

    /** Keyed by the text, which every request reads afresh, so that nothing in it can be stale. */
    private static LoadingCache<Bytes, Policy> cache(Policy.Kind kind) {
        return Caffeine.newBuilder()
                .maximumWeight(CACHED_BYTES_MAX)
                .weigher((Bytes text, Policy _) -> text.length())
                .executor(Runnable::run)
                .build(text -> Policy.parse(text, kind));
    }
}

package io.octavo.gateway.access;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.account.Grant.Right;
import io.octavo.cluster.model.Bucket;
import io.octavo.gateway.policy.Permission;
import org.jspecify.annotations.Nullable;

/** What a caller may do without any policy: as an owner, or by an access control list. */
final class Entitlements {
    private Entitlements() {}

    static boolean include(Identity identity, Permission permission, Subject subject) {
        Bucket bucket = subject.bucket();
        return switch (permission.basis()) {
            case ANY_USER -> identity.user() != null;
            case USER_WITHOUT_POLICY -> identity.user() != null && identity.policy() == null;
            case BUCKET_OWNER -> bucket != null && identity.actsAsOwner(bucket.owner());
            case BUCKET_READ -> onBucket(identity, bucket, Right.READ);
            case BUCKET_WRITE -> onBucket(identity, bucket, Right.WRITE);
            case BUCKET_READ_ACP -> onBucket(identity, bucket, Right.READ_ACP);
            case BUCKET_WRITE_ACP -> onBucket(identity, bucket, Right.WRITE_ACP);
            case OBJECT_READ -> onObject(identity, subject, Right.READ);
            case OBJECT_READ_ACP -> onObject(identity, subject, Right.READ_ACP);
            case OBJECT_WRITE_ACP -> onObject(identity, subject, Right.WRITE_ACP);
        };
    }

    private static boolean onBucket(Identity identity, @Nullable Bucket bucket, Right right) {
        return bucket != null
                && (identity.actsAsOwner(bucket.owner()) || isGranted(identity, bucket, Acl.of(bucket), right));
    }

    private static boolean onObject(Identity identity, Subject subject, Right right) {
        if (subject.bucket() == null || subject.object() == null) {
            return false;
        }
        Acl acl = Acl.of(subject.bucket(), subject.object().attributes());
        return identity.actsAsOwner(acl.owner()) || isGranted(identity, subject.bucket(), acl, right);
    }

    private static boolean isGranted(Identity identity, Bucket bucket, Acl acl, Right right) {
        for (Grant grant : acl.grants()) {
            boolean names = switch (grant.grantee()) {
                // The owner's own entry must not give back what its policy has taken.
                case USER -> identity.is(grant.user()) && !grant.user().equals(acl.owner());
                case ALL_USERS -> true;
                case AUTHENTICATED_USERS -> identity.user() != null;
                case LOG_DELIVERY -> false;
            };
            if (names
                    && (grant.right() == right || grant.right() == Right.FULL_CONTROL)
                    && !(grant.isPublic() && PublicAccessBlock.of(bucket).ignorePublicAcls())) {
                return true;
            }
        }
        return false;
    }
}

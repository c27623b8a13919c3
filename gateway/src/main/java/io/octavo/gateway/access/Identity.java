package io.octavo.gateway.access;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.model.Bucket;
import io.octavo.gateway.policy.Asker;
import io.octavo.gateway.policy.Policy;
import org.jspecify.annotations.Nullable;

/**
 * A caller as the authorizer sees it.
 *
 * @param user null for an anonymous caller
 * @param policy the user's own. A user that has one has no rights as an owner: the policy says what it may do.
 * @param sessionPolicy what temporary credentials are narrowed to
 */
public record Identity(
        @Nullable Asker user,
        @Nullable Policy policy,
        @Nullable Policy sessionPolicy) {
    static final Identity ANONYMOUS = new Identity(null, null, null);

    public boolean is(UserId id) {
        return user != null && user.id().equals(id.value());
    }

    /** Whether the caller has the rights of an owner over what belongs to this user. */
    public boolean actsAsOwner(UserId owner) {
        return policy == null && is(owner);
    }

    /** Who will own an object that the caller writes, unless the bucket's ownership setting says otherwise. */
    public UserId ownerOfWrites(Bucket bucket) {
        return user == null || policy != null || is(UserId.ROOT) ? bucket.owner() : new UserId(user.id());
    }
}

package io.octavo.gateway.access;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The access control list that is in force for a bucket or an object. */
public record Acl(UserId owner, List<Grant> grants) {
    private static final int VERSION = 1;

    public static Acl ownerOnly(UserId owner) {
        return new Acl(owner, List.of(Grant.toUser(owner, Grant.Right.FULL_CONTROL)));
    }

    public static Acl of(Bucket bucket) {
        Bytes stored = bucket.settings().get(BucketSetting.ACL);
        if (stored == null || Ownership.of(bucket).disablesAcls()) {
            return ownerOnly(bucket.owner());
        }
        Decoder in = new Decoder(stored);
        in.version("a bucket's ACL", VERSION);
        return new Acl(bucket.owner(), in.list(Grant::decode));
    }

    public static Acl of(Bucket bucket, Attributes object) {
        if (Ownership.of(bucket).disablesAcls()) {
            return ownerOnly(bucket.owner());
        }
        return object.grants() == null ? ownerOnly(object.owner()) : new Acl(object.owner(), object.grants());
    }

    /** The grants as an object stores them: null for the usual ones. */
    public @Nullable List<Grant> unusualGrants() {
        return equals(ownerOnly(owner)) ? null : grants;
    }

    /** The grants as a bucket stores them: null for the usual ones. */
    public @Nullable Bytes encode() {
        return unusualGrants() == null
                ? null
                : new Encoder().u8(VERSION).list(grants, Grant::encode).finish();
    }

    public boolean isPublic() {
        return grants.stream().anyMatch(Grant::isPublic);
    }

    /** Whether it names anyone but the owner. */
    public boolean isShared() {
        return grants.stream().anyMatch(grant -> !grant.user().equals(owner));
    }
}

package io.octavo.cluster.account;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * One entry of an access control list.
 *
 * @param user empty unless the grantee is a user
 */
public record Grant(Grantee grantee, UserId user, Right right) {
    private static final UserId NOBODY = new UserId("");

    /** The constants' names are stored. */
    public enum Grantee {
        USER,
        ALL_USERS,
        AUTHENTICATED_USERS,
        LOG_DELIVERY
    }

    /** Named as S3 names them. The constants' names are stored. */
    public enum Right {
        READ,
        WRITE,
        READ_ACP,
        WRITE_ACP,
        FULL_CONTROL
    }

    public static Grant toUser(UserId user, Right right) {
        return new Grant(Grantee.USER, user, right);
    }

    public static Grant toGroup(Grantee group, Right right) {
        return new Grant(group, NOBODY, right);
    }

    public static Grant decode(Decoder in) {
        return new Grant(Grantee.valueOf(in.string()), new UserId(in.string()), Right.valueOf(in.string()));
    }

    public void encode(Encoder out) {
        out.string(grantee.name()).string(user.value()).string(right.name());
    }

    public boolean isPublic() {
        return grantee == Grantee.ALL_USERS || grantee == Grantee.AUTHENTICATED_USERS;
    }
}

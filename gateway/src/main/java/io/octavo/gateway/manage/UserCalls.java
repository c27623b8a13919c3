package io.octavo.gateway.manage;

import io.octavo.gateway.admin.AdminCall;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The admin calls about users and their access keys. A user is named by its name. */
public final class UserCalls {
    public static final AdminCall<Add, NewKey> ADD = new AdminCall<>("user/add", Add.class, NewKey.class);
    public static final AdminCall<AdminCall.Empty, Listed> LIST =
            new AdminCall<>("user/list", AdminCall.Empty.class, Listed.class);
    public static final AdminCall<Rotate, NewKey> ROTATE = new AdminCall<>("user/rotate", Rotate.class, NewKey.class);
    public static final AdminCall<Revoke, Summary> REVOKE = new AdminCall<>("user/revoke", Revoke.class, Summary.class);
    public static final AdminCall<Enable, Summary> ENABLE = new AdminCall<>("user/enable", Enable.class, Summary.class);
    public static final AdminCall<Attach, Summary> ATTACH = new AdminCall<>("user/attach", Attach.class, Summary.class);
    public static final AdminCall<Named, Summary> SHOW = new AdminCall<>("user/show", Named.class, Summary.class);
    public static final AdminCall<Named, AdminCall.Empty> REMOVE =
            new AdminCall<>("user/remove", Named.class, AdminCall.Empty.class);

    public static final AdminCall<Buckets, Drafted> DRAFT =
            new AdminCall<>("policy/draft", Buckets.class, Drafted.class);

    private UserCalls() {}

    /** The buckets of a {@link Scope}. */
    public record Buckets(
            @Nullable List<@Nullable String> readOnly,
            @Nullable List<@Nullable String> readWrite) {}

    /** A policy that has been written, and attached to nobody. */
    public record Drafted(String policy) {}

    /** A user. */
    public record Named(String name) {}

    /** A key that the operator has chosen. */
    public record ChosenKey(String accessKey, String secretKey) {
        @Override
        public String toString() {
            return "ChosenKey[" + accessKey + "]";
        }
    }

    /** What is left out is made up: the id and the display name from the name, and the key at random. */
    public record Add(
            String name,
            @Nullable String id,
            @Nullable String displayName,
            @Nullable String email,
            @Nullable ChosenKey key,
            @Nullable String policy) {}

    /** Gives a user a new key, in place of the others unless they are to be kept. */
    public record Rotate(String name, @Nullable ChosenKey key, boolean keepOld) {}

    /** Removes one key of a user. */
    public record Revoke(String name, String accessKey) {}

    /** Enables a user, or disables it. */
    public record Enable(String name, boolean enabled) {}

    /** Replaces a user's policy, or with null removes it. */
    public record Attach(String name, @Nullable String policy) {}

    /** The only answer that holds a secret. */
    public record NewKey(String name, String id, String accessKey, String secretKey) {
        @Override
        public String toString() {
            return "NewKey[" + accessKey + "]";
        }
    }

    /** A user without its secrets. It has a scope if its policy is exactly the one that is drafted for that. */
    public record Summary(
            String name,
            String id,
            String displayName,
            String email,
            boolean enabled,
            List<String> accessKeys,
            @Nullable String policy,
            @Nullable Scope scope) {}

    /** All users but root, in order of name. */
    public record Listed(List<Summary> users) {}
}

package io.octavo.cluster.catalog;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.User;
import io.octavo.cluster.account.UserId;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The users other than root. Every call that changes one refuses with {@code NO_SUCH_USER} once it is gone. */
public interface Users {
    /** Cheap enough for every request. */
    Optional<User> find(UserId id);

    List<User> list();

    /**
     * Adds a user with its first key. Refuses with {@code USER_EXISTS} or {@code ACCESS_KEY_EXISTS}.
     *
     * @param exactId whether the user must get the id that it brings, even one that a removed user had
     */
    User add(User user, boolean exactId, String keyId, String secret);

    void setEnabled(UserId id, boolean enabled);

    void setPolicy(UserId id, @Nullable Bytes policy);

    /** Gives the key to its user, beside the others or in their place. Refuses with {@code ACCESS_KEY_EXISTS}. */
    void addKey(AccessKey key, boolean keepOthers);

    /** Removes the user and its keys. Refuses with {@code USER_OWNS_BUCKETS}. */
    void remove(UserId id);
}

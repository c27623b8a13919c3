package io.octavo.cluster.request;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.User;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The users, in the system tablet. A user and its access keys change together. */
public final class UserRequests {
    private static final char TABLE = 'U';
    private static final char RETIRED_IDS = 'R';

    private UserRequests() {}

    private static Bytes rowKey(char table, UserId id) {
        return RowFormat.key(table).raw(Bytes.utf8(id.value())).finish();
    }

    private static List<User> all(Rows rows) {
        return RowFormat.take(rows.scan(RowFormat.key(TABLE).finish()), Integer.MAX_VALUE, User::decode);
    }

    private static User get(Rows rows, UserId id) {
        return RowFormat.find(rows, rowKey(TABLE, id), User::decode)
                .orElseThrow(() -> new RefusedException(Refusal.NO_SUCH_USER));
    }

    private static void put(Transaction rows, User user) {
        rows.put(rowKey(TABLE, user.id()), RowFormat.value(user::encode));
    }

    /** Looks a user up by its id. */
    public record Find(UserId id) implements Request.Lookup<User>, Addressed.ToSystem {
        @Override
        public Optional<User> answer(ContentRead read) {
            return RowFormat.find(read.rows(), rowKey(TABLE, id), User::decode);
        }
    }

    /** Lists the users in order of id. */
    public record ListAll() implements Request.Query<List<User>>, Addressed.ToSystem {
        @Override
        public List<User> answer(ContentRead read) {
            return all(read.rows());
        }
    }

    /**
     * Adds a user with its first key.
     *
     * @param exactId whether the id must be taken as it is. Otherwise one that has been in use gets a number, so that the
     *     newcomer inherits no object and no grant.
     */
    public record Add(User user, boolean exactId, String keyId, String secret)
            implements Request.Change<User>, Addressed.ToSystem {
        @Override
        public User apply(ContentChange change) {
            Transaction rows = change.rows();
            UserId id = user.id();
            for (int number = 2; !exactId && hasBeenUsed(rows, id); number++) {
                id = new UserId(user.id().value() + "-" + number);
            }
            for (User other : all(rows)) {
                if (other.id().equals(id)
                        || other.name().equalsIgnoreCase(user.name())
                        || (!user.email().isEmpty() && other.email().equalsIgnoreCase(user.email()))) {
                    throw new RefusedException(Refusal.USER_EXISTS);
                }
            }
            User added = new User(id, user.name(), user.displayName(), user.email(), user.enabled(), user.policy());
            KeyRequests.add(rows, new AccessKey(keyId, secret, id));
            put(rows, added);
            return added;
        }

        private static boolean hasBeenUsed(Rows rows, UserId id) {
            return rows.get(rowKey(TABLE, id)) != null || rows.get(rowKey(RETIRED_IDS, id)) != null;
        }

        @Override
        public String toString() {
            return "Add[" + user.name() + "]";
        }
    }

    /** Lets a user's keys in, or shuts them out. */
    public record SetEnabled(UserId id, boolean enabled) implements Request.Change<Request.Done>, Addressed.ToSystem {
        @Override
        public Done apply(ContentChange change) {
            User user = get(change.rows(), id);
            put(change.rows(), new User(id, user.name(), user.displayName(), user.email(), enabled, user.policy()));
            return Done.DONE;
        }
    }

    /** Replaces a user's policy, or removes it. */
    public record SetPolicy(UserId id, @Nullable Bytes policy)
            implements Request.Change<Request.Done>, Addressed.ToSystem {
        @Override
        public Done apply(ContentChange change) {
            User user = get(change.rows(), id);
            put(change.rows(), new User(id, user.name(), user.displayName(), user.email(), user.enabled(), policy));
            return Done.DONE;
        }
    }

    /** Gives a user a new key, beside its others or in their place. */
    public record AddKey(AccessKey key, boolean keepOthers)
            implements Request.Change<Request.Done>, Addressed.ToSystem {
        @Override
        public Done apply(ContentChange change) {
            get(change.rows(), key.user());
            if (!keepOthers) {
                KeyRequests.removeAllOf(change.rows(), key.user());
            }
            KeyRequests.add(change.rows(), key);
            return Done.DONE;
        }
    }

    /** Removes a user that owns no bucket, and its keys. */
    public record Remove(UserId id) implements Request.Change<Request.Done>, Addressed.ToSystem {
        @Override
        public Done apply(ContentChange change) {
            Transaction rows = change.rows();
            get(rows, id);
            if (BucketRequests.all(rows).stream()
                    .anyMatch(bucket -> bucket.owner().equals(id))) {
                throw new RefusedException(Refusal.USER_OWNS_BUCKETS);
            }
            KeyRequests.removeAllOf(rows, id);
            rows.remove(rowKey(TABLE, id));
            rows.put(rowKey(RETIRED_IDS, id), RowFormat.value(_ -> {}));
            return Done.DONE;
        }
    }
}

package io.octavo.cluster.request;

import io.octavo.cluster.account.AccessKey;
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

/** The access keys, in the system tablet. */
public final class KeyRequests {
    private static final char TABLE = 'K';

    private KeyRequests() {}

    private static Bytes rowKey(String id) {
        return RowFormat.key(TABLE).raw(Bytes.utf8(id)).finish();
    }

    private static List<AccessKey> all(Rows rows) {
        return RowFormat.take(rows.scan(rowKey("")), Integer.MAX_VALUE, AccessKey::decode);
    }

    /** Refuses if the id is taken. */
    static void add(Transaction rows, AccessKey key) {
        if (rows.get(rowKey(key.id())) != null) {
            throw new RefusedException(Refusal.ACCESS_KEY_EXISTS);
        }
        rows.put(rowKey(key.id()), RowFormat.value(key::encode));
    }

    static void removeAllOf(Transaction rows, UserId user) {
        all(rows).stream().filter(key -> key.user().equals(user)).forEach(key -> rows.remove(rowKey(key.id())));
    }

    /** Looks a key up by its id. */
    public record Find(String id) implements Request.Lookup<AccessKey>, Addressed.ToSystem {
        @Override
        public Optional<AccessKey> answer(ContentRead read) {
            return RowFormat.find(read.rows(), rowKey(id), AccessKey::decode);
        }
    }

    /** Lists the keys in order of id. */
    public record ListAll() implements Request.Query<List<AccessKey>>, Addressed.ToSystem {
        @Override
        public List<AccessKey> answer(ContentRead read) {
            return all(read.rows());
        }
    }

    /** Adds or replaces a key. */
    public record Put(AccessKey key) implements Request.Change<Request.Done>, Addressed.ToSystem {
        @Override
        public Done apply(ContentChange change) {
            change.rows().put(rowKey(key.id()), RowFormat.value(key::encode));
            return Done.DONE;
        }
    }

    /** Adds a key unless its user has one, and answers with the one that the user has then. */
    public record AddFirst(AccessKey key) implements Request.Change<AccessKey>, Addressed.ToSystem {
        @Override
        public AccessKey apply(ContentChange change) {
            Optional<AccessKey> existing = all(change.rows()).stream()
                    .filter(other -> other.user().equals(key.user()))
                    .findFirst();
            if (existing.isEmpty()) {
                add(change.rows(), key);
            }
            return existing.orElse(key);
        }
    }

    /** Removes a key, if it is there. */
    public record Remove(String id) implements Request.Change<Request.Done>, Addressed.ToSystem {
        @Override
        public Done apply(ContentChange change) {
            change.rows().remove(rowKey(id));
            return Done.DONE;
        }
    }
}

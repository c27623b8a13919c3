package io.octavo.cluster.request;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.secret.MasterKey;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Optional;

/** The keyring, in the system tablet. No request replaces or removes a key, since objects would be lost with it. */
public final class MasterKeyRequests {
    private static final char TABLE = 'M';

    private MasterKeyRequests() {}

    private static Bytes rowKey(String name) {
        return RowFormat.key(TABLE).raw(Bytes.utf8(name)).finish();
    }

    /** Looks a key up by its name. */
    public record Find(String name) implements Request.Query<Optional<MasterKey>>, Addressed.ToSystem {
        @Override
        public Optional<MasterKey> answer(ContentRead read) {
            return RowFormat.find(read.rows(), rowKey(name), MasterKey::decode);
        }
    }

    /** Lists the keys in order of name. */
    public record ListAll() implements Request.Query<List<MasterKey>>, Addressed.ToSystem {
        @Override
        public List<MasterKey> answer(ContentRead read) {
            return RowFormat.take(read.rows().scan(rowKey("")), Integer.MAX_VALUE, MasterKey::decode);
        }
    }

    /** Adds a key unless its name is taken, and answers with the one that has the name. */
    public record AddIfAbsent(MasterKey key) implements Request.Change<MasterKey>, Addressed.ToSystem {
        @Override
        public MasterKey apply(ContentChange change) {
            Optional<MasterKey> existing = RowFormat.find(change.rows(), rowKey(key.name()), MasterKey::decode);
            if (existing.isEmpty()) {
                change.rows().put(rowKey(key.name()), RowFormat.value(key::encode));
            }
            return existing.orElse(key);
        }
    }
}

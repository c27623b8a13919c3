package io.octavo.cluster.keyed;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.keyed.ObjectRows.Row;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.secret.FrameSizes;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.table.Rows;
import java.util.Objects;
import java.util.Optional;

/** The requests that add bytes to the end of an object. */
public final class AppendRequests {
    private AppendRequests() {}

    /** Finds the object that an append would go to, or none if it would make one. It refuses as the append would now. */
    public record Inspect(ObjectName name, long offset, Condition condition)
            implements Request.Query<Optional<ObjectInfo>>, Addressed.ToKey {
        @Override
        public Optional<ObjectInfo> answer(ContentRead read) {
            return admit(read.rows(), name, offset, condition);
        }
    }

    /**
     * Adds bytes to an object that the caller has seen.
     *
     * @param digests of the whole object afterwards
     */
    public record Append(ObjectName name, ObjectInfo seen, NewContent content, Digests digests, Condition condition)
            implements Request.Commit<ObjectInfo>, Addressed.ToKey {
        @Override
        public ObjectInfo apply(ContentChange change) {
            ObjectInfo object = admit(change.rows(), name, seen.size(), condition)
                    .filter(this::hasTheBytesSeen)
                    .orElseThrow(() -> new RefusedException(Refusal.OBJECT_CHANGED));
            long added = storedLength();
            Attributes attributes = object.attributes();
            Encryption encryption = attributes.encryption();
            if (encryption != null) {
                added = FrameSizes.plain(added);
                attributes = attributes.withEncryption(
                        encryption.followedBy(added).orElseThrow(() -> new RefusedException(Refusal.TOO_MANY_PARTS)));
            }
            return new KeyChange(change, name).append(added, digests, attributes, () -> change.adopt(content));
        }

        /** The new digests follow from the old, and the new frames are under the old key. */
        private boolean hasTheBytesSeen(ObjectInfo object) {
            return object.digests().equals(seen.digests())
                    && Objects.equals(
                            object.attributes().encryption(), seen.attributes().encryption());
        }
    }

    private static Optional<ObjectInfo> admit(Rows rows, ObjectName name, long offset, Condition condition) {
        if (Usage.ofOpen(rows, name.bucket()).rules().hasHistory()) {
            throw new RefusedException(Refusal.APPEND_TO_VERSIONS);
        }
        Row row = ObjectRows.current(rows, name).orElse(null);
        if (row == null) {
            TemplateSlot slot = TemplateSlot.of(rows, name);
            slot.requireServing();
            slot.requireNoObject();
            if (offset > 0 || condition instanceof Condition.Matches) {
                throw new RefusedException(Refusal.NO_SUCH_KEY);
            }
            return Optional.empty();
        }
        KeyChange.check(condition, row);
        if (row.info().size() != offset) {
            throw new RefusedException(Refusal.WRONG_OFFSET);
        }
        return Optional.of(row.info());
    }
}

package io.octavo.cluster.keyed;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.keyed.ObjectRows.Row;
import io.octavo.cluster.lock.DefaultRetention;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.model.Arrival;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Version;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.usage.Usage;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.BucketRules.Versioning;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.Origin;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One write to one key, and the only place where a version comes or goes. So conditions, locks and the quota are each
 * decided once, for every caller. A method that refuses has written nothing.
 */
final class KeyChange {
    private static final Digests NO_DIGESTS = new Digests("", null);

    private final ContentChange change;
    private final Transaction rows;
    private final ObjectName name;
    private final Usage usage;
    private final @Nullable Row latest;
    private final TemplateSlot slot;

    /** Refuses if the bucket has been deleted, or is a clone that is not complete. */
    KeyChange(ContentChange change, ObjectName name) {
        this(change, name, Usage.ofOpen(change.rows(), name.bucket()));
        slot.requireServing();
    }

    private KeyChange(ContentChange change, ObjectName name, Usage usage) {
        this.change = change;
        this.name = name;
        rows = change.rows();
        this.usage = usage;
        slot = new TemplateSlot(rows, name, usage.rules().origin());
        Optional<Row> current = ObjectRows.current(rows, name);
        latest = (current.isEmpty() && usage.rules().hasHistory() ? ObjectRows.newestOfHistory(rows, name) : current)
                .orElse(null);
    }

    /** For {@link #adopt}. */
    static KeyChange adopting(ContentChange change, ObjectName name) {
        return new KeyChange(change, name, Usage.ofOpen(change.rows(), name.bucket()));
    }

    /**
     * What a new version is made of, before it has a place in the history.
     *
     * @param root its BLAKE3 hash, if the same change stores its tree
     */
    record Contents(
            long size,
            Digests digests,
            Attributes attributes,
            @Nullable String uploadId,
            int partCount,
            @Nullable Hash root) {}

    /**
     * Makes an object the latest version.
     *
     * @param bytesFreed those that the same change takes out of the bucket's usage
     * @param content asked for once nothing can refuse any more
     */
    ObjectInfo put(Condition condition, Contents contents, long bytesFreed, Supplier<List<Span>> content) {
        if (latest != null && latest.isCurrentObject()) {
            check(condition, latest);
        } else if (!(latest == null && checkInTemplate(condition)) && condition instanceof Condition.Matches) {
            throw new RefusedException(Refusal.NO_SUCH_KEY);
        }
        Attributes attributes = contents.attributes();
        if (!attributes.lock().equals(Lock.NONE)) {
            usage.requireLockEnabled();
        }
        DefaultRetention usual = usage.rules().defaultRetention();
        return add(
                contents,
                usual == null ? attributes : attributes.withLock(usual.applyTo(attributes.lock(), rows.now())),
                false,
                bytesFreed,
                content);
    }

    /**
     * Adds bytes to the current object, which from then on counts as one part.
     *
     * @param more asked for once nothing can refuse any more
     */
    ObjectInfo append(long bytes, Digests digests, Attributes attributes, Supplier<List<Span>> more) {
        Row row = requireNonNull(latest);
        usage.plus(0, bytes).put(rows, name.bucket());
        dropCompanions(row);
        ObjectInfo info = new ObjectInfo(
                row.version(), row.info().size() + bytes, rows.now(), digests, attributes, null, 0, null);
        if (usage.rules().verified() && TreeRows.canHave(info)) {
            info = TreeRows.enqueueAfterAppend(rows, name, info);
        }
        ObjectRows.write(rows, name, new Row(null, info, change.append(row.content(), more.get())));
        return info;
    }

    /** Puts a version that was made elsewhere at its place in the history, unless the key has had one of its id here. */
    ObjectInfo adopt(Origin origin, Arrival arrival, Supplier<List<Span>> content) {
        ObjectInfo info = arrival.version();
        Version version = info.version();
        if (!origin.equals(slot.origin()) || (origin.cloning() ? find(version.id()) != null : !slot.isOpen())) {
            throw new RefusedException(Refusal.CONDITION_FAILED);
        }
        if (version.stamp() != 0 && !usage.rules().hasHistory()) {
            throw new StorageException(Fault.UNAVAILABLE, "the source's versioning has just been enabled");
        }
        if (!info.attributes().lock().equals(Lock.NONE)) {
            usage.requireLockEnabled();
        }
        usage.plus(1, info.size()).withStampSeen(version.stamp()).put(rows, name.bucket());
        boolean newest = latest == null || latest.version().stamp() < version.stamp();
        if (newest && latest != null) {
            move(latest, rows.now());
        }
        if (usage.rules().verified() && TreeRows.canHave(info)) {
            info = TreeRows.enqueue(rows, name, info);
        }
        ObjectRows.write(rows, name, new Row(newest ? null : rows.now(), info, content.get()));
        if (info.uploadId() != null) {
            rows.put(
                    ObjectRows.partListKey(name, info.uploadId()),
                    RowFormat.value(new JoinedUpload(arrival.parts(), List.of())::encode));
        }
        slot.mark(rows, TemplateSlot.State.COPIED, null);
        return info;
    }

    /** Whether a deletion would remove no version, and add a delete marker or a tombstone. */
    boolean onlyAddsMarker(Deletion deletion) {
        if (slot.isAddressedBy(deletion.version())) {
            return true;
        }
        return deletion.version() == null
                && usage.rules().hasHistory()
                && (usage.rules().versioning() == Versioning.ENABLED || find(VersionId.NULL) == null);
    }

    /** Returns the delete marker that it added or the version that it removed, if any. */
    @Nullable
    Version delete(Deletion deletion) {
        if (deletion.version() == null && usage.rules().hasHistory()) {
            return addDeleteMarker(deletion);
        }
        Row row = deletion.version() == null ? latest : find(deletion.version());
        if (row == null) {
            if (slot.isAddressedBy(deletion.version())) {
                deleteFromTemplate(deletion.condition());
            }
            return null;
        }
        check(deletion.condition(), row);
        requireUnlocked(row, deletion.bypassGovernance());
        usage.plus(-1, -row.info().size()).put(rows, name.bucket());
        destroy(row);
        if (row.superseded() == null && usage.rules().hasHistory()) {
            ObjectRows.newestOfHistory(rows, name).ifPresent(next -> move(next, null));
        }
        return row.version();
    }

    /** An object that has been replaced since the caller saw it is left alone: the amendment came just before. */
    void amend(ObjectInfo seen, Amendment amendment) {
        Row row = find(seen.version().id());
        if (row == null && !seen.version().named()) {
            slot.requireNoObject();
        }
        if (row == null || row.version().deleteMarker()) {
            throw new RefusedException(Refusal.NO_SUCH_KEY);
        }
        ObjectInfo info = row.info();
        if (info.attributes().owner().equals(seen.attributes().owner())
                && ((info.modified().equals(seen.modified()) && info.digests().equals(seen.digests()))
                        || hasGrown(seen, info))) {
            ObjectInfo amended = info.with(amended(info.attributes(), amendment));
            ObjectRows.write(rows, name, new Row(row.superseded(), amended, row.content()));
        }
    }

    /**
     * An append keeps an earlier amendment, so one that comes after it must not be dropped. Nothing tells for sure that the
     * object is still the same, so the amendment needs it to have the tags and the grants for which it was allowed.
     */
    private static boolean hasGrown(ObjectInfo seen, ObjectInfo now) {
        boolean mayBeAppended = now.size() > seen.size()
                && now.partCount() == 0
                && now.digests().etag().contains("-");
        if (mayBeAppended
                && !(now.attributes().tags().equals(seen.attributes().tags())
                        && Objects.equals(
                                now.attributes().grants(), seen.attributes().grants()))) {
            throw new RefusedException(Refusal.OBJECT_CHANGED);
        }
        return mayBeAppended;
    }

    private Attributes amended(Attributes attributes, Amendment amendment) {
        Lock lock = attributes.lock();
        return switch (amendment) {
            case Amendment.SetTags set -> attributes.withTags(set.tags());
            case Amendment.SetGrants set -> attributes.withGrants(set.grants());
            case Amendment.SetLegalHold set -> {
                usage.requireLockEnabled();
                yield attributes.withLock(new Lock(lock.retention(), set.legalHold()));
            }
            case Amendment.SetRetention set -> {
                usage.requireLockEnabled();
                if (!lock.allows(set.retention(), rows.now(), set.bypassGovernance())) {
                    throw new RefusedException(Refusal.LOCKED);
                }
                yield attributes.withLock(new Lock(set.retention(), lock.legalHold()));
            }
        };
    }

    private @Nullable Version addDeleteMarker(Deletion deletion) {
        if (latest != null) {
            check(deletion.condition(), latest);
        } else if (!deletion.condition().equals(Condition.NONE) && !checkInTemplate(deletion.condition())) {
            return null;
        }
        Attributes attributes = new Attributes(deletion.caller(), List.of(), List.of());
        return add(new Contents(0, NO_DIGESTS, attributes, null, 0, null), attributes, true, 0, List::of)
                .version();
    }

    private ObjectInfo add(
            Contents contents, Attributes attributes, boolean marker, long bytesFreed, Supplier<List<Span>> content) {
        boolean named = usage.rules().versioning() == Versioning.ENABLED;
        Row replaced = named ? null : find(VersionId.NULL);
        if (replaced != null) {
            requireUnlocked(replaced, false);
        }
        Usage next = usage.plus(
                replaced == null ? 1 : 0,
                contents.size()
                        - bytesFreed
                        - (replaced == null ? 0 : replaced.info().size()));
        if (usage.rules().hasHistory()) {
            next = next.withNextStamp(rows.now());
        }
        List<Span> spans = content.get();
        next.put(rows, name.bucket());
        if (replaced != null) {
            destroy(replaced);
        }
        if (latest != null && (named || latest.version().named())) {
            move(latest, rows.now());
        }
        ObjectInfo info = new ObjectInfo(
                new Version(next.lastStamp(), named, marker),
                contents.size(),
                rows.now(),
                contents.digests(),
                attributes,
                contents.uploadId(),
                contents.partCount(),
                null);
        if (contents.root() != null && TreeRows.canHave(info)) {
            info = info.with(new Verity.Known(contents.root()));
        } else if (usage.rules().verified() && TreeRows.canHave(info)) {
            info = TreeRows.enqueue(rows, name, info);
        }
        ObjectRows.write(rows, name, new Row(null, info, spans));
        return info;
    }

    /** Where there are locks, only the object itself can say whether it has one. */
    private void deleteFromTemplate(Condition condition) {
        if (usage.rules().lockEnabled()) {
            slot.requireNoObject();
        }
        checkInTemplate(condition);
        slot.mark(rows, TemplateSlot.State.GONE, null);
    }

    /** Checks a condition against the template's object, and returns whether there is one that it applies to. */
    private boolean checkInTemplate(Condition condition) {
        String etag = !condition.equals(Condition.NONE) && slot.isOpen() ? slot.notedEtag() : null;
        if (etag != null) {
            check(condition, etag, false);
        }
        return etag != null;
    }

    private @Nullable Row find(VersionId id) {
        if (latest == null || latest.version().id().equals(id)) {
            return latest;
        }
        return ObjectRows.find(rows, name, id).orElse(null);
    }

    private void move(Row row, @Nullable Instant superseded) {
        ObjectRows.erase(rows, name, row);
        ObjectRows.write(rows, name, new Row(superseded, row.info(), row.content()));
    }

    private void destroy(Row row) {
        change.discard(row.content());
        ObjectRows.erase(rows, name, row);
        dropCompanions(row);
    }

    /** The rows that describe a version's bytes: its tree, its list of parts, and the mark that calls it a template's copy. */
    private void dropCompanions(Row row) {
        TreeRows.drop(change, name, row.info());
        if (!row.version().named()) {
            slot.mark(rows, TemplateSlot.State.GONE, null);
        }
        String uploadId = row.info().uploadId();
        if (uploadId != null) {
            rows.remove(ObjectRows.partListKey(name, uploadId));
        }
    }

    private void requireUnlocked(Row row, boolean bypassGovernance) {
        if (row.info().attributes().lock().forbidsRemoval(rows.now(), bypassGovernance)) {
            throw new RefusedException(Refusal.LOCKED);
        }
    }

    static void check(Condition condition, Row row) {

        check(condition, row.info().digests().etag(), row.version().deleteMarker());
    }

    private static void check(Condition condition, String etag, boolean deleteMarker) {
        boolean holds = switch (condition) {
            case Condition.None _ -> true;
            case Condition.Absent _ -> false;
            case Condition.Differs(List<String> etags) -> !etags.contains(etag);
            case Condition.Matches(List<String> etags) -> !deleteMarker && (etags.isEmpty() || etags.contains(etag));
        };
        if (!holds) {
            throw new RefusedException(Refusal.CONDITION_FAILED);
        }
    }
}

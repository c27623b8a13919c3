package io.octavo.cluster.keyed;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.usage.Usage;
import io.octavo.cluster.version.Origin;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The null version of a key, as far as a template has a say in it. The template's object is that version, older than any
 * that was written here. The slot is open until the key has had a null version here, or one has been deleted; then it is
 * closed for good, and that is what keeps the template from undoing a write.
 */
record TemplateSlot(Rows rows, ObjectName name, @Nullable Origin origin) {
    static final KeyedTable MARKS = new KeyedTable('T');

    /** The order is part of the format. */
    enum State {
        /** The slot is open, and the mark has what the template said of it. */
        NOTED,
        /** The null version is the template's object. */
        COPIED,
        /** A tombstone. */
        GONE
    }

    /** A row. Only a note has an ETag, and only if the template has an object. */
    record Mark(long epoch, State state, @Nullable String etag) {
        static Mark decode(Decoder in) {
            return new Mark(in.varint(), List.of(State.values()).get(in.u8()), in.optional(Decoder::string));
        }

        void encode(Encoder out) {
            out.varint(epoch)
                    .u8(List.of(State.values()).indexOf(state))
                    .optional(etag, (text, item) -> item.string(text));
        }
    }

    static TemplateSlot of(Rows rows, ObjectName name) {
        return new TemplateSlot(
                rows, name, Usage.of(rows, name.bucket()).rules().origin());
    }

    /** Refuses a request that needs all of a bucket, unless that is here. */
    static void requireWhole(Rows rows, BucketId bucket) {
        Origin origin = Usage.of(rows, bucket).rules().origin();
        if (origin != null) {
            throw new RefusedException(origin.cloning() ? Refusal.CLONING : Refusal.IN_TEMPLATE);
        }
    }

    /** As {@link ObjectRows#find}, but refuses where the answer would be a wrong "no". */
    static Optional<ObjectRows.Row> find(Rows rows, ObjectName name, @Nullable VersionId version) {
        Optional<ObjectRows.Row> row = ObjectRows.find(rows, name, version);
        if (row.isEmpty()) {
            TemplateSlot slot = of(rows, name);
            slot.requireServing();
            if (slot.isAddressedBy(version)) {
                throw new RefusedException(Refusal.IN_TEMPLATE);
            }
        }
        return row;
    }

    void requireServing() {
        if (isCloning()) {
            throw new RefusedException(Refusal.CLONING);
        }
    }

    boolean isCloning() {
        return origin != null && origin.cloning();
    }

    boolean isOpen() {
        return origin != null
                && !origin.cloning()
                && mark().map(mark -> mark.state == State.NOTED).orElse(true)
                && ObjectRows.find(rows, name, VersionId.NULL).isEmpty();
    }

    /** Whether a request that finds no row for this id, or for none, means the template's object. */
    boolean isAddressedBy(@Nullable VersionId version) {
        return (version == null || version.equals(VersionId.NULL)) && isOpen();
    }

    /** For a request that needs the template's object to be here, if it has one. */
    void requireNoObject() {
        if (isOpen() && notedEtag() != null) {
            throw new RefusedException(Refusal.IN_TEMPLATE);
        }
    }

    boolean isCopied() {
        return mark().filter(mark -> mark.state == State.COPIED).isPresent();
    }

    /** For an open slot: the ETag of the template's object, or null if it has none. Refuses until that has been noted. */
    @Nullable
    String notedEtag() {
        return mark().orElseThrow(() -> new RefusedException(Refusal.IN_TEMPLATE)).etag;
    }

    /** Does nothing in a bucket without a template. */
    void mark(Transaction change, State state, @Nullable String etag) {
        if (origin != null && !origin.cloning()) {
            change.put(MARKS.row(name).finish(), RowFormat.value(new Mark(origin.epoch(), state, etag)::encode));
        }
    }

    private Optional<Mark> mark() {
        return origin == null
                ? Optional.empty()
                : RowFormat.find(rows, MARKS.row(name).finish(), Mark::decode)
                        .filter(mark -> mark.epoch == origin.epoch());
    }
}

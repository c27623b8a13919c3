package io.octavo.cluster.migration;

import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.VersionId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far one walk over a source has come.
 *
 * @param after the last key that it has dealt with
 * @param afterVersion for a clone, the place of the last version of that key
 * @param found how many of the objects so far it had to copy
 */
public record Pass(
        String after, @Nullable VersionId afterVersion, long objects, long bytes, long found, Failures failures) {
    public static final Pass START = new Pass("", null, 0, 0, 0, Failures.NONE);

    static Pass decode(Decoder in) {
        return new Pass(
                in.string(),
                in.optional(id -> new VersionId(id.u64())),
                in.varint(),
                in.varint(),
                in.varint(),
                Failures.decode(in));
    }

    void encode(Encoder out) {
        out.string(after).optional(afterVersion, (id, item) -> item.u64(id.stamp()));
        failures.encode(out.varint(objects).varint(bytes).varint(found));
    }

    /** After some more entries of a listing. A version is remembered by its place, which outlasts it. */
    public Pass over(List<ObjectSummary> entries, long moreFound, Failures allFailures) {
        if (entries.isEmpty()) {
            return this;
        }
        long stamp = entries.getLast().version().stamp();
        return new Pass(
                entries.getLast().key(),
                stamp == 0 ? VersionId.END : new VersionId(stamp),
                objects + entries.size(),
                bytes + entries.stream().mapToLong(ObjectSummary::size).sum(),
                found + moreFound,
                allFailures);
    }
}

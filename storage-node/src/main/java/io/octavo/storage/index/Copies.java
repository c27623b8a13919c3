package io.octavo.storage.index;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.segment.Extent;
import io.octavo.storage.segment.PartKey;
import io.octavo.storage.segment.Place;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps the rows of live copies, of the deletions that are still needed, and of each segment's live bytes in agreement.
 * A deletion is needed, and counts as live, while the dead copy lies in another segment that still exists.
 */
final class Copies {
    /** A deletion's share of a block that is full of them. */
    private static final int DELETION_BYTES = 17;

    private final PendingRows rows;
    private final Map<Integer, Long> liveBytes = new ConcurrentHashMap<>();

    Copies(PendingRows rows) {
        this.rows = rows;
        rows.forEach(
                RowKind.LIVE.key().finish(),
                (key, value) -> liveBytes.put(RowKind.fieldsOf(key).u32(), new Decoder(value).varint()));
    }

    long liveBytes(int segment) {
        return liveBytes.getOrDefault(segment, 0L);
    }

    /** The segments that any row mentions. */
    Set<Integer> segments() {
        return new TreeSet<>(liveBytes.keySet());
    }

    void add(StoredPart part) {
        Bytes key = RowKind.PART.key(part.key()::encode);
        Bytes previous = rows.get(key);
        if (previous != null) {
            remove(key, previous);
        }
        Extent extent = part.extent();
        rows.put(key, RowKind.value(extent::encode));
        rows.put(RowKind.CONTENT.key(extent.place()::encode), RowKind.value(part::encode));
        adjust(extent.place().segment(), extent.footprint());
    }

    /** Removes the parts with rows in a range. Something other than a deletion must keep them from coming back. */
    void removeAll(Bytes from, Bytes to) {
        rows.forEach(from, to, this::remove);
    }

    /** Applies a deletion that lies in the segment {@code holder}, which takes over from any that held it before. */
    void delete(Place target, int holder) {
        Bytes content = rows.get(RowKind.CONTENT.key(target::encode));
        if (content != null) {
            remove(StoredPart.decode(content));
        }
        forgetDeletion(target);
        if (holder != target.segment()) {
            rows.put(
                    RowKind.DELETION.key(target::encode),
                    new Encoder(4).u32(holder).finish());
            rows.put(heldKey(holder, target), Bytes.EMPTY);
            adjust(holder, DELETION_BYTES);
            adjust(target.segment(), 0);
        }
    }

    /** Forgets a segment that has left the roster. What was live in it has been written again elsewhere. */
    void forget(int segment) {
        rows.forEach(RowKind.CONTENT.key(segment), (_, value) -> remove(StoredPart.decode(value)));
        rows.forEach(RowKind.DELETION.key(segment), (key, _) -> forgetDeletion(Place.decode(RowKind.fieldsOf(key))));
        Bytes held = RowKind.HELD_DELETION.key(segment);
        rows.forEach(held, (key, _) -> forgetDeletion(Place.decode(new Decoder(key.sliceFrom(held.length())))));
        rows.remove(RowKind.LIVE.key(segment));
        liveBytes.remove(segment);
    }

    private void remove(Bytes key, Bytes value) {
        remove(new StoredPart(PartKey.decode(RowKind.fieldsOf(key)), Extent.decode(new Decoder(value))));
    }

    private void remove(StoredPart part) {
        Place place = part.extent().place();
        rows.remove(RowKind.PART.key(part.key()::encode));
        rows.remove(RowKind.CONTENT.key(place::encode));
        adjust(place.segment(), -part.extent().footprint());
    }

    private void forgetDeletion(Place target) {
        Bytes key = RowKind.DELETION.key(target::encode);
        Bytes row = rows.get(key);
        if (row != null) {
            int holder = new Decoder(row).u32();
            rows.remove(key);
            rows.remove(heldKey(holder, target));
            adjust(holder, -DELETION_BYTES);
        }
    }

    private void adjust(int segment, long bytes) {
        long total = liveBytes.merge(segment, bytes, Long::sum);
        rows.put(RowKind.LIVE.key(segment), new Encoder(8).varint(total).finish());
    }

    private static Bytes heldKey(int holder, Place target) {
        return RowKind.HELD_DELETION.key(out -> target.encode(out.u32(holder)));
    }
}

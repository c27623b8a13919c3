package io.octavo.cluster.chunk;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The packs in which a bucket has lost a chunk since Repacking last looked. A row keeps one tag, which leaves by a marker, so a pack
 * outlives both that look and any download that holds it.
 */
public final class ThinnedPacks {
    public static final char TABLE = 'G';

    private ThinnedPacks() {}

    /**
     * One pack.
     *
     * @param stamp changes with each chunk that it loses
     */
    public record Thinned(BucketId bucket, Span.Extent tag, Serial stamp, Instant time) {
        static Thinned decode(Decoder in) {
            return new Thinned(
                    new BucketId(in.varint()),
                    (Span.Extent) Span.decode(in),
                    Serial.decode(in),
                    Instant.ofEpochMilli(in.varint()));
        }

        void encode(Encoder out) {
            tag.encode(out.varint(bucket.value()));
            stamp.encode(out).varint(time.toEpochMilli());
        }
    }

    /** Takes over an extent that no chunk keeps. */
    static void add(Transaction change, BucketId bucket, Span.Extent extent) {
        Bytes key = key(bucket, extent.blob());
        if (change.get(key) != null) {
            Tags.remove(change, extent.blob());
        }
        change.put(key, RowFormat.value(new Thinned(bucket, extent, change.nextSerial(), change.now())::encode));
    }

    /** In the pack's owner, for a chunk that another tablet has lost. */
    public static void addOwn(Transaction change, BucketId bucket, BlobId pack) {
        if (Tags.isLive(change, pack)) {
            Tags.addOwn(change, Tags.locate(change, pack));
            add(change, bucket, new Span.Extent(pack, 0, pack.size()));
        }
    }

    /** The first, or those after one. */
    public static List<Thinned> list(Rows rows, @Nullable Thinned after, int limit) {
        Bytes first = RowFormat.key(TABLE).finish();
        return RowFormat.take(
                rows.scan(
                        after == null
                                ? first
                                : key(after.bucket, after.tag.blob()).successor(),
                        first.prefixEnd()),
                limit,
                Thinned::decode);
    }

    /** Unless the pack has lost another chunk since it was seen. */
    public static void remove(ContentChange change, Thinned seen) {
        Bytes key = key(seen.bucket, seen.tag.blob());
        if (RowFormat.find(change.rows(), key, Thinned::decode).equals(Optional.of(seen))) {
            change.rows().remove(key);
            change.discard(List.of(seen.tag));
        }
    }

    static Bytes key(BucketId bucket, BlobId pack) {
        return RowFormat.key(TABLE).u64(bucket.value()).raw(pack.identity()).finish();
    }
}

package io.octavo.cluster.chunk;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Uses whose sectors have yet to be seen alive. The row is written with the uses, so they are released even if their upload
 * breaks off without a word, or if they arrive after their sector has been released. After a split both tablets see to it.
 */
public record OpenClaim(Serial id, BucketId bucket, List<Use> uses) {
    public static final char TABLE = 'P';

    /** The first, or those after one. */
    public static List<OpenClaim> list(Rows rows, @Nullable OpenClaim after, int limit) {
        Bytes first = RowFormat.key(TABLE).finish();
        return RowFormat.take(
                rows.scan(after == null ? first : after.key().successor(), first.prefixEnd()),
                limit,
                OpenClaim::decode);
    }

    public void put(Transaction change) {
        change.put(key(), RowFormat.value(this::encode));
    }

    public void remove(Transaction change) {
        change.remove(key());
    }

    static OpenClaim decode(Decoder in) {
        return new OpenClaim(Serial.decode(in), new BucketId(in.varint()), in.list(Use::decode));
    }

    void encode(Encoder out) {
        id.encode(out).varint(bucket.value()).list(uses, Use::encode);
    }

    Bytes key() {
        return id.encode(RowFormat.key(TABLE)).finish();
    }
}

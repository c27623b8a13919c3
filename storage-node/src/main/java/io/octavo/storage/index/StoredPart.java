package io.octavo.storage.index;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.segment.Extent;
import io.octavo.storage.segment.PartKey;

/** The live copy of a part. */
public record StoredPart(PartKey key, Extent extent) {
    static StoredPart decode(Bytes row) {
        Decoder in = new Decoder(row);
        return new StoredPart(PartKey.decode(in), Extent.decode(in));
    }

    void encode(Encoder out) {
        key.encode(out);
        extent.encode(out);
    }
}

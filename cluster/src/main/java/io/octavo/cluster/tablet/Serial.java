package io.octavo.cluster.tablet;

import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/** A number that no tablet gives out twice. Those of one tablet sort by age. */
public record Serial(TabletId tablet, int generation, long count) {
    public static Serial decode(Decoder in) {
        return new Serial(new TabletId(in.u64()), in.u32(), in.u64());
    }

    public Encoder encode(Encoder out) {
        return out.u64(tablet.value()).u32(generation).u64(count);
    }
}

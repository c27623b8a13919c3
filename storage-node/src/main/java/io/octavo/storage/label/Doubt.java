package io.octavo.storage.label;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.segment.SegmentStream;

/**
 * The streams in which a disk has lost it cannot tell what. Doubt of the journal covers fences and barriers too.
 *
 * @param incidents counts the losses, so that healing which began before one cannot clear it
 */
public record Doubt(boolean journal, boolean data, int incidents) {
    static Doubt decode(Decoder in) {
        return new Doubt(in.flag(), in.flag(), in.count());
    }

    void encode(Encoder out) {
        out.flag(journal).flag(data).varint(incidents);
    }

    public boolean any() {
        return journal || data;
    }

    public boolean covers(SegmentStream stream) {
        return stream == SegmentStream.JOURNAL ? journal : data;
    }

    public Doubt raised(SegmentStream stream) {
        return new Doubt(
                journal || stream == SegmentStream.JOURNAL, data || stream == SegmentStream.DATA, incidents + 1);
    }

    public Doubt cleared() {
        return new Doubt(false, false, incidents);
    }
}

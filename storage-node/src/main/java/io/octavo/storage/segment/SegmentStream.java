package io.octavo.storage.segment;

import io.octavo.storage.blob.Channel;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/** A disk's two runs of segments. Short-lived packets are kept apart, so that their segments die whole. */
public enum SegmentStream {
    /** Parts of the journal channel, fences and barriers. */
    JOURNAL(0),
    /** Parts of every other channel. */
    DATA(1);

    private final int code;

    SegmentStream(int code) {
        this.code = code;
    }

    public static SegmentStream of(Channel channel) {
        return channel.equals(Channel.JOURNAL) ? JOURNAL : DATA;
    }

    public static SegmentStream decode(Decoder in) {
        return in.flag() ? DATA : JOURNAL;
    }

    public void encode(Encoder out) {
        out.u8(code);
    }
}

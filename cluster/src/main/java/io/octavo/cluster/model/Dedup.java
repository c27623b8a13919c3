package io.octavo.cluster.model;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import org.jspecify.annotations.Nullable;

/** Whether a bucket's new objects are stored as chunks. Its old ones stay as they are, so no commit depends on this. */
public enum Dedup {
    NEVER,
    ON,
    /** It may still hold chunks. */
    OFF;

    private static final int VERSION = 1;

    public static Dedup of(Bucket bucket) {
        Bytes document = bucket.settings().get(BucketSetting.DEDUP);
        if (document == null) {
            return NEVER;
        }
        Decoder in = new Decoder(document);
        in.version("the setting of deduplication", VERSION);
        return in.flag() ? ON : OFF;
    }

    public Dedup switched(boolean on) {
        return on ? ON : this == NEVER ? NEVER : OFF;
    }

    public @Nullable Bytes document() {
        return this == NEVER ? null : new Encoder().u8(VERSION).flag(this == ON).finish();
    }
}

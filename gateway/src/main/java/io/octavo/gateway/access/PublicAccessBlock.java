package io.octavo.gateway.access;

import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/** A bucket's guards against being opened to everyone. Two refuse new settings, and two void those that it has. */
public record PublicAccessBlock(
        boolean blockPublicAcls, boolean ignorePublicAcls, boolean blockPublicPolicy, boolean restrictPublicBuckets) {
    private static final int VERSION = 1;
    private static final PublicAccessBlock NONE = new PublicAccessBlock(false, false, false, false);

    public static PublicAccessBlock of(Bucket bucket) {
        Bytes stored = bucket.settings().get(BucketSetting.PUBLIC_ACCESS_BLOCK);
        if (stored == null) {
            return NONE;
        }
        Decoder in = new Decoder(stored);
        in.version("a public access block", VERSION);
        return new PublicAccessBlock(in.flag(), in.flag(), in.flag(), in.flag());
    }

    public Bytes encode() {
        return new Encoder()
                .u8(VERSION)
                .flag(blockPublicAcls)
                .flag(ignorePublicAcls)
                .flag(blockPublicPolicy)
                .flag(restrictPublicBuckets)
                .finish();
    }
}

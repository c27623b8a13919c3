package io.octavo.cluster.range;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectName;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * A point is a bucket id and then a key, with each byte of its UTF-8 raised by one. UTF-8 never uses 0xFF, so points keep
 * the order and the prefixes of keys, and hold no zero after the bucket id.
 */
public final class Points {
    private Points() {}

    public static Bytes of(ObjectName name) {
        return of(name.bucket(), name.key());
    }

    public static Bytes of(BucketId bucket, String key) {
        byte[] raised = key.getBytes(UTF_8);
        for (int i = 0; i < raised.length; i++) {
            raised[i]++;
        }
        return new Encoder().u64(bucket.value()).raw(Bytes.wrap(raised)).finish();
    }

    public static Bytes first(BucketId bucket) {
        return of(bucket, "");
    }

    /** The least point after all of a bucket's. */
    public static Bytes end(BucketId bucket) {
        return first(new BucketId(bucket.value() + 1));
    }

    public static BucketId bucketOf(Bytes point) {
        return new BucketId(new Decoder(point).u64());
    }
}

package io.octavo.gateway.access;

import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.util.Optional;
import java.util.stream.Stream;

/** Who owns an object that another user writes into a bucket. The titles are stored. */
public enum Ownership {
    OBJECT_WRITER("ObjectWriter"),
    /** The bucket's owner, if the writer asks for {@code bucket-owner-full-control}. */
    BUCKET_OWNER_PREFERRED("BucketOwnerPreferred"),
    /** The bucket's owner, always, and ACLs count for nothing. */
    BUCKET_OWNER_ENFORCED("BucketOwnerEnforced");

    private static final int VERSION = 1;

    private final String title;

    Ownership(String title) {
        this.title = title;
    }

    public static Optional<Ownership> titled(String title) {
        return Stream.of(values())
                .filter(ownership -> ownership.title.equals(title))
                .findFirst();
    }

    public static Ownership of(Bucket bucket) {
        Bytes stored = bucket.settings().get(BucketSetting.OWNERSHIP);
        if (stored == null) {
            return OBJECT_WRITER;
        }
        Decoder in = new Decoder(stored);
        in.version("a bucket's ownership", VERSION);
        return titled(in.string()).orElseThrow(() -> new FormatException("a bucket's ownership is of no known kind"));
    }

    public Bytes encode() {
        return new Encoder().u8(VERSION).string(title).finish();
    }

    public String title() {
        return title;
    }

    public boolean disablesAcls() {
        return this == BUCKET_OWNER_ENFORCED;
    }
}

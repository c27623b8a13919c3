package io.octavo.gateway.form;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Body;
import io.octavo.storage.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/** The sizes that a file may have, both ends included. */
record SizeRange(long smallest, long largest) {
    static final SizeRange ANY = new SizeRange(0, Long.MAX_VALUE);

    SizeRange intersect(SizeRange other) {
        return new SizeRange(Math.max(smallest, other.smallest), Math.min(largest, other.largest));
    }

    /** The file, which is refused as soon as it has grown too large, or when it ends too small. */
    Body enforceOn(Body file) {
        return new Body() {
            private long size;

            @Override
            public @Nullable Bytes next() {
                Bytes slice = file.next();
                size += slice == null ? 0 : slice.length();
                if (size > largest) {
                    throw S3Error.ENTITY_TOO_LARGE
                            .exception("The file is larger than the policy's content-length-range allows.")
                            .withDetail("MaxSizeAllowed", Long.toString(largest));
                }
                if (slice == null && size < smallest) {
                    throw S3Error.ENTITY_TOO_SMALL
                            .exception("The file is smaller than the policy's content-length-range allows.")
                            .withDetail("ProposedSize", Long.toString(size))
                            .withDetail("MinSizeAllowed", Long.toString(smallest));
                }
                return slice;
            }
        };
    }
}

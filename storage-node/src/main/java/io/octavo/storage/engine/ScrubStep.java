package io.octavo.storage.engine;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.vdisk.VDiskId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one step of a scrub found.
 *
 * @param damaged the live parts with bad blocks; a long one may be reported by several steps
 * @param next where the next step starts, or null if the whole disk has been verified
 */
public record ScrubStep(
        List<DamagedPart> damaged,
        long verifiedBytes,
        @Nullable Bookmark next) {
    public record DamagedPart(int slot, VDiskId vdisk, BlobId part) {}

    /** The rest of a scrub, as the disk is now. */
    public record Extent(int lastSegment, long bytes) {}

    /** A point in a scrub. It stays valid across restarts and compactions. */
    public record Bookmark(int segment, int block) {
        public static final Bookmark START = new Bookmark(0, 0);
    }
}

package io.octavo.cluster.map;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.engine.ScrubStep;
import io.octavo.storage.label.DiskId;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the map knows of a disk.
 *
 * @param incarnation the one in its label, which tells it from whatever had its id before
 */
public record DiskEntry(DiskId id, long incarnation, Site site, Standing standing, ScrubMark scrub) {
    /** What the store wants of a disk. The order is part of the format. */
    public enum Standing {
        MEMBER,
        /** Its slots are to move to other disks. */
        DRAINING,
        /** It is gone, and its label has no vote until it returns or is replaced. */
        ABSENT,
        /** It has been drained, and is not used. */
        RETIRED;

        public boolean votes() {
            return this == MEMBER || this == DRAINING;
        }
    }

    /**
     * Where a disk was last seen. It is known by its label, wherever that is; the site tells what may take its place.
     *
     * @param mount where the filesystem that held it was mounted
     * @param volume whether it was a device or a file, and not a folder
     * @param added whether it joined a running store and has not been named at a start since
     */
    public record Site(String path, String mount, boolean volume, boolean added) {}

    /**
     * How far the scrubbing of a disk has come.
     *
     * @param next null unless a scrub is under way
     * @param suspect whether that scrub is looking for more damage after some was found
     */
    public record ScrubMark(Instant finished, ScrubStep.@Nullable Bookmark next, boolean suspect) {
        public static final ScrubMark NEVER = new ScrubMark(Instant.EPOCH, null, false);
    }

    public static DiskEntry member(DiskId id, long incarnation, Site site) {
        return new DiskEntry(id, incarnation, site, Standing.MEMBER, ScrubMark.NEVER);
    }

    public Path path() {
        return Path.of(site.path);
    }

    public DiskEntry with(Site newSite) {
        return new DiskEntry(id, incarnation, newSite, standing, scrub);
    }

    public DiskEntry with(Standing newStanding) {
        return new DiskEntry(id, incarnation, site, newStanding, scrub);
    }

    public DiskEntry with(ScrubMark newScrub) {
        return new DiskEntry(id, incarnation, site, standing, newScrub);
    }

    static DiskEntry decode(Decoder in) {
        DiskId id = DiskId.decode(in);
        long incarnation = in.u64();
        Site site = new Site(in.string(), in.string(), in.flag(), in.flag());
        int standing = in.u8();
        if (standing >= Standing.values().length) {
            throw new FormatException("disk " + id + " has the unknown standing " + standing);
        }
        ScrubMark scrub = new ScrubMark(
                Instant.ofEpochMilli(in.u64()),
                in.optional(mark -> new ScrubStep.Bookmark(mark.count(), mark.count())),
                in.flag());
        return new DiskEntry(id, incarnation, site, Standing.values()[standing], scrub);
    }

    void encode(Encoder out) {
        id.encode(out);
        out.u64(incarnation)
                .string(site.path)
                .string(site.mount)
                .flag(site.volume)
                .flag(site.added);
        out.u8(List.of(Standing.values()).indexOf(standing)).u64(scrub.finished.toEpochMilli());
        out.optional(scrub.next, (next, mark) -> mark.varint(next.segment()).varint(next.block()))
                .flag(scrub.suspect);
    }
}

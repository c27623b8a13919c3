package io.octavo.cluster.model;

/** Names a version of a key: by its stamp, or as the one that was written without versioning. */
public record VersionId(long stamp) {
    public static final VersionId NULL = new VersionId(0);

    /** The id of no version. As a listing's marker it stands after the oldest version of a key, whose stamp may be 0. */
    public static final VersionId END = new VersionId(1);
}

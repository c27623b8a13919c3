package io.octavo.cluster.model;

/** Why the stored state rules a request out. */
public enum Refusal {
    NO_SUCH_BUCKET,
    BUCKET_EXISTS,
    BUCKET_NOT_EMPTY,
    NO_SUCH_KEY,
    CONDITION_FAILED,
    NO_SUCH_UPLOAD,
    PART_CHANGED
}

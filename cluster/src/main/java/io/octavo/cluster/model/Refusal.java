package io.octavo.cluster.model;

/** Why the stored state rules a request out. */
public enum Refusal {
    NO_SUCH_BUCKET,
    BUCKET_EXISTS,
    BUCKET_NOT_EMPTY,
    NO_SUCH_KEY,
    CONDITION_FAILED,
    NO_SUCH_UPLOAD,
    PART_CHANGED,
    QUOTA_EXCEEDED,
    STORE_FULL,
    /** The store is full, and the deletion would only add a delete marker. */
    NO_ROOM_FOR_MARKER,
    /** A retention or a legal hold protects the version. */
    LOCKED,
    LOCK_NOT_ENABLED,
    /** Object lock would be on while versioning is not. */
    LOCK_NEEDS_VERSIONING,
    /** The answer depends on the bucket's template. */
    IN_TEMPLATE,
    /** The bucket is a clone that is not complete yet. */
    CLONING,
    NO_SUCH_USER,
    /** Another user has the name, the id or the email address. */
    USER_EXISTS,
    USER_OWNS_BUCKETS,
    ACCESS_KEY_EXISTS,
    /** An append does not start where its object ends. */
    WRONG_OFFSET,
    /** The bucket has had versioning, and so takes no appends. */
    APPEND_TO_VERSIONS,
    /** An encrypted object cannot take another run of frames. */
    TOO_MANY_PARTS,
    /** The request rests on an object that is no longer as seen, and may well succeed if it is made anew. */
    OBJECT_CHANGED
}

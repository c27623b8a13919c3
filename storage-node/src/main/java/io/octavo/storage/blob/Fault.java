package io.octavo.storage.blob;

import io.octavo.storage.async.Futures;

/** Why storage could not do what was asked. A write that failed may still have taken effect. */
public enum Fault {
    /** A later generation of the tablet has shut this writer out. */
    FENCED,
    /** The request names an older generation of the group than the disk knows. */
    STALE_GROUP,
    /** The blob lies under its channel's barrier. */
    UNDER_BARRIER,
    /** There is no space for it. */
    FULL,
    /** A queue or a memory budget is at its bound. Trying again later will help. */
    OVERLOADED,
    /** A disk, or too many disks, or a tablet is out of service. */
    UNAVAILABLE,
    /** Something that was acknowledged is missing or damaged beyond what the redundancy covers. */
    LOST;

    /** Whether a failure, as thrown or as a future wraps it, is of this kind. */
    public boolean isOf(Throwable failure) {
        return Futures.cause(failure) instanceof StorageException known && known.fault() == this;
    }
}

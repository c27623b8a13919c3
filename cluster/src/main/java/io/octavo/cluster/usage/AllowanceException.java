package io.octavo.cluster.usage;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;

/** A write needs more of its bucket's quota than its tablet has been granted. It has changed nothing. */
public final class AllowanceException extends StorageException {
    private final long neededBytes;

    public AllowanceException(long neededBytes) {
        super(Fault.OVERLOADED, "a write needs " + neededBytes + " bytes of a quota that several tablets share");
        this.neededBytes = neededBytes;
    }

    /** By how much the write would grow the bucket. */
    public long neededBytes() {
        return neededBytes;
    }
}

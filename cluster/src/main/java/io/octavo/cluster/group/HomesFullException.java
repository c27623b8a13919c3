package io.octavo.cluster.group;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;

/** A repaired blob has its quorum, and its part at every home that is up but those which are full. */
public final class HomesFullException extends StorageException {
    private final int members;

    HomesFullException(int members, Throwable refusal) {
        super(Fault.FULL, String.valueOf(refusal.getMessage()), refusal);
        this.members = members;
    }

    /** The members of the group that had no room, one bit each. */
    public int members() {
        return members;
    }
}

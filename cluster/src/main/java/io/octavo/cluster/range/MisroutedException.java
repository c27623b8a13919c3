package io.octavo.cluster.range;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;

/** A request has come to the wrong tablet, or at the wrong moment. It has changed nothing, and may be sent again. */
public final class MisroutedException extends StorageException {
    public MisroutedException(String message) {
        super(Fault.UNAVAILABLE, message);
    }
}

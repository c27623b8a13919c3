package io.octavo.cluster.relay;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;

/** A request has lost its node or its tablet's generation on the way. It may have been carried out, or may still be. */
final class InterruptedRequestException extends StorageException {
    InterruptedRequestException(String message) {
        super(Fault.UNAVAILABLE, message);
    }
}

package io.octavo.storage.blob;

import org.jspecify.annotations.Nullable;

/** A failure of a disk, a group or a tablet. */
public class StorageException extends RuntimeException {
    private final Fault fault;

    public StorageException(Fault fault, String message) {
        this(fault, message, null);
    }

    public StorageException(Fault fault, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.fault = fault;
    }

    public Fault fault() {
        return fault;
    }
}

package io.octavo.storage.table;

import io.octavo.storage.file.NoSpaceException;

/** A table is damaged, or its files cannot be used. */
public final class TableException extends RuntimeException {
    public TableException(String message, Throwable cause) {
        super(message + ": " + cause.getMessage(), cause);
    }

    /** Whether the table's filesystem is full, which is no reason to distrust the table. */
    public boolean isForLackOfSpace() {
        return getCause() instanceof NoSpaceException
                || String.valueOf(getMessage()).contains("No space left");
    }
}

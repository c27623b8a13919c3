package io.octavo.storage.table;

/** A table is damaged, or its files cannot be used. */
public final class TableException extends RuntimeException {
    public TableException(String message, Throwable cause) {
        super(message + ": " + cause.getMessage(), cause);
    }
}

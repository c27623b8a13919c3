package io.octavo.storage.bytes;

/** Stored or received bytes are not what their format allows. */
public final class FormatException extends RuntimeException {
    public FormatException(String message) {
        super(message);
    }
}

package io.octavo.storage.bytes;

/** Stored or received bytes are not what their format allows. */
public sealed class FormatException extends RuntimeException permits NewerFormatException {
    public FormatException(String message) {
        super(message);
    }
}

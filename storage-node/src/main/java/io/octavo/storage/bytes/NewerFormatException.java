package io.octavo.storage.bytes;

/** The bytes are of a later release. They are not damaged, so nothing may be repaired, dropped or written over. */
public final class NewerFormatException extends FormatException {
    public NewerFormatException(String format, int version, int newest) {
        super("%s has format version %d, of a later release; this one reads up to %d"
                .formatted(format, version, newest));
    }
}

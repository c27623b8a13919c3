package io.octavo.storage.blob;

import io.octavo.storage.bytes.FormatException;

/** Whether the writer of a blob adds a checksum to each part, which the reader checks. Disks check blocks regardless. */
public enum CrcMode {
    NONE(0),
    /** Each part ends with a CRC32C, and so is read whole. */
    WHOLE_PART(1);

    private final int code;

    CrcMode(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }

    static CrcMode of(int code) {
        return switch (code) {
            case 0 -> NONE;
            case 1 -> WHOLE_PART;
            default -> throw new FormatException("unknown CRC mode " + code);
        };
    }
}

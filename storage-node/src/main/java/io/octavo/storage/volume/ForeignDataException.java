package io.octavo.storage.volume;

import java.io.IOException;

/** A device holds something that is not a volume. */
public final class ForeignDataException extends IOException {
    ForeignDataException(long position) {
        super("unknown data at byte " + position);
    }
}

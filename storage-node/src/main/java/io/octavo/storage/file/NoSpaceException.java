package io.octavo.storage.file;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The medium is full. Nothing is wrong with it. */
public final class NoSpaceException extends IOException {
    public NoSpaceException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}

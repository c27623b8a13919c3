package io.octavo.cluster.coordinator;

import org.jspecify.annotations.Nullable;

/** The store cannot start as asked. The message is one line for the operator, and says what to do. */
public final class StartRefusedException extends RuntimeException {
    public StartRefusedException(String message) {
        this(message, null);
    }

    public StartRefusedException(String message, @Nullable Throwable cause) {
        super(message.replaceAll("\\p{Cntrl}", " "), cause);
    }
}

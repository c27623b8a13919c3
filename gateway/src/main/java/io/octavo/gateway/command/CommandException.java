package io.octavo.gateway.command;

import org.jspecify.annotations.Nullable;

/** A command cannot go on. The message is one line for the user, and says what to do. */
public final class CommandException extends RuntimeException {
    private final Exit exit;

    public CommandException(String message) {
        this(Exit.FAILED, message, null);
    }

    public CommandException(String message, Throwable cause) {
        this(Exit.FAILED, message, cause);
    }

    public CommandException(Exit exit, String message) {
        this(exit, message, null);
    }

    public CommandException(Exit exit, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.exit = exit;
    }

    public Exit exit() {
        return exit;
    }
}

package io.octavo.gateway.command;

/** A command cannot go on. The message is one line for the user, and says what to do. */
public final class CommandException extends RuntimeException {
    public CommandException(String message) {
        super(message.replaceAll("\\p{Cntrl}", " "));
    }

    public CommandException(String message, Throwable cause) {
        super(message.replaceAll("\\p{Cntrl}", " "), cause);
    }
}

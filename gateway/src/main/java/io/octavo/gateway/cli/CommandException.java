package io.octavo.gateway.cli;

/** A command cannot go on. The message is one line for the user, and says what to do. */
final class CommandException extends RuntimeException {
    CommandException(String message) {
        super(message);
    }

    CommandException(String message, Throwable cause) {
        super(message.replaceAll("\\p{Cntrl}", " "), cause);
    }
}

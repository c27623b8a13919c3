package io.octavo.gateway.command;

import java.util.Map;

/**
 * Whether a person is at the other end. Java can tell only when input and output both are a terminal, so the launcher
 * says it of each stream.
 *
 * @param listens whether standard input is a terminal
 * @param columns the width of standard error; 0 if that is no terminal
 */
public record Terminal(boolean listens, int columns) {
    public static Terminal of(Map<String, String> environment) {
        String columns = environment.getOrDefault("OCTAVO_TERMINAL_COLUMNS", "");
        return new Terminal(
                "true".equals(environment.get("OCTAVO_TERMINAL_INPUT")),
                columns.matches("[0-9]{1,4}") ? Integer.parseInt(columns) : 0);
    }
}

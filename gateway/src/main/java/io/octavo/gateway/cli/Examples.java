package io.octavo.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/** The examples of the help. They stand in one file, in which each goes to the command that it runs. */
final class Examples {
    /** What it is for, and a command line without quotes. */
    record Example(String purpose, String line) {
        /** The arguments of {@code octavo}, without what is meant for the shell. */
        List<String> arguments() {
            return Stream.of(line.split(" +", -1))
                    .dropWhile(word -> !word.equals("octavo"))
                    .skip(1)
                    .takeWhile(word -> !word.equals(">") && !word.equals("|") && !word.equals("&&"))
                    .toList();
        }
    }

    private Examples() {}

    static List<Example> all() {
        try (InputStream in = requireNonNull(Examples.class.getResourceAsStream("examples.txt"))) {
            return Stream.of(new String(in.readAllBytes(), UTF_8).strip().split("\n\n", -1))
                    .map(block -> block.split("\n", 2))
                    .map(lines -> new Example(lines[0], lines[1]))
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** All of its own, or the first of each of its subcommands. */
    static List<Example> of(CommandLine command) {
        if (!command.getSubcommands().isEmpty()) {
            return command.getSubcommands().values().stream()
                    .flatMap(subcommand -> of(subcommand).stream().limit(1))
                    .toList();
        }
        String name = command.getCommandSpec().qualifiedName() + " ";
        return all().stream()
                .filter(example -> ("octavo " + String.join(" ", example.arguments()) + " ").startsWith(name))
                .toList();
    }

    /** Ends the help of every command with its examples, unwrapped so that they can be pasted. */
    static void addTo(CommandLine root) {
        Map<String, CommandLine.IHelpSectionRenderer> sections = new HashMap<>(root.getHelpSectionMap());
        sections.put("examples", help -> text(of(help.commandSpec().commandLine())));
        List<String> order = new ArrayList<>(root.getHelpSectionKeys());
        order.add("examples");
        root.setHelpSectionMap(sections).setHelpSectionKeys(order);
    }

    private static String text(List<Example> examples) {
        return examples.isEmpty()
                ? ""
                : examples.stream()
                        .map(example -> "  " + example.purpose + "\n  " + example.line + "\n")
                        .collect(Collectors.joining("", "\nExamples:\n", ""));
    }
}

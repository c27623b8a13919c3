package io.octavo.gateway.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The question before a step that cannot be undone. Commands take it as a mixin. */
public final class Consent {
    private final Terminal terminal;

    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask for confirmation.")
    boolean given;

    @Spec(Spec.Target.MIXEE)
    @Nullable
    CommandSpec command;

    public Consent(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Returns only with a yes. A script's input is never taken for the answer. */
    public void require(String consequence) {
        if (given) {
            return;
        }
        if (!terminal.listens()) {
            throw new CommandException(Exit.USAGE, consequence + " Give --yes to confirm it.");
        }
        PrintWriter err = requireNonNull(command).commandLine().getErr();
        err.print(consequence + " Go on? [y/N] ");
        err.flush();
        try {
            String answer = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
            if (answer == null || !answer.strip().matches("(?i)y|yes")) {
                throw new CommandException("Nothing has been changed.");
            }
        } catch (IOException failure) {
            throw new CommandException("The answer cannot be read; give --yes to confirm", failure);
        }
    }
}

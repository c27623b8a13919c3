package io.octavo.gateway.cli;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Prints a script that is made from the commands and flags themselves. */
@Command(name = "completion", description = "Prints a script that completes commands and flags in bash and zsh.")
final class CompletionCommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec command;

    @Override
    public Integer call() {
        CommandLine root = requireNonNull(command).root().commandLine();
        root.getOut().println(AutoComplete.bash("octavo", root));
        return ExitCode.OK;
    }
}

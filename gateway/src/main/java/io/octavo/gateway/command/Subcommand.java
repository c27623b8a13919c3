package io.octavo.gateway.command;

import static java.util.Objects.requireNonNull;

import io.octavo.gateway.admin.AdminJson;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A command that talks to a running server. */
public abstract class Subcommand implements Callable<Integer> {
    @Mixin
    protected final AdminClient server;

    @Option(names = "--json", description = "Print JSON.")
    protected boolean json;

    @Spec
    @Nullable
    CommandSpec spec;

    protected final Terminal terminal;

    protected Subcommand(Map<String, String> environment) {
        terminal = Terminal.of(environment);
        server = new AdminClient(environment);
    }

    /** Prints the answer as JSON if that was asked for, and otherwise the text. */
    protected final void print(Object answer, String text) {
        requireNonNull(spec).commandLine().getOut().println(json ? AdminJson.pretty(answer) : text);
    }

    protected final ProgressBar progressBar() {
        return new ProgressBar(requireNonNull(spec).commandLine().getErr(), terminal);
    }

    /** A mistake on the command line that picocli cannot see by itself. */
    protected final ParameterException mistake(String message) {
        return new ParameterException(requireNonNull(spec).commandLine(), message);
    }

    /** Tells a person how the work goes, apart from the answer. */
    protected final void remark(String text) {
        requireNonNull(spec).commandLine().getErr().println(text);
    }
}

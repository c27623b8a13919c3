package io.octavo.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.cluster.coordinator.StartRefusedException;
import io.octavo.gateway.bench.BenchCommand;
import io.octavo.gateway.cli.disk.DiskCommand;
import io.octavo.gateway.cli.user.UserCommand;
import io.octavo.gateway.command.Address;
import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.command.TimeSpan;
import io.octavo.gateway.fetch.GetCommand;
import io.octavo.gateway.metrics.Metrics;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.table.TableException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Whatever goes wrong ends as one line on standard error, and an {@link Exit} code. */
@Command(
        name = "octavo",
        description = "An S3-compatible object store that erasure-codes every object.",
        footer = {
            "%nEvery flag has a variable: --admin-address is OCTAVO_ADMIN_ADDRESS.",
            "Exit codes: 1 failed, 2 bad usage, 3 no server or no store, 4 key not accepted."
        })
public final class Main {
    /** These flags choose a user's key. Their variables hold root's, and so are not read for them. */
    private static final Set<String> ROOT_KEY_NAMESAKES = Set.of("--access-key", "--secret-key");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] arguments) {
        try {
            System.exit(commandLine(SecretVariables.resolve(System.getenv())).execute(arguments));
        } catch (CommandException failure) {
            System.exit(explain(failure, new PrintWriter(System.err, true, UTF_8)));
        }
    }

    static CommandLine commandLine(Map<String, String> environment) {
        CommandLine octavo = new CommandLine(new Main())
                .addSubcommand(new ServeCommand(environment))
                .addSubcommand(new StatusCommand(environment))
                .addSubcommand(UserCommand.withSubcommands(environment))
                .addSubcommand(BucketCommand.withSubcommands(environment))
                .addSubcommand(KmsCommand.withSubcommands(environment))
                .addSubcommand(new GetCommand(environment))
                .addSubcommand(new ScrubCommand(environment))
                .addSubcommand(DiskCommand.withSubcommands(environment))
                .addSubcommand(NodeCommand.withSubcommands(environment))
                .addSubcommand(new BenchCommand(environment))
                .addSubcommand(new CompletionCommand())
                .registerConverter(Address.class, Address::parse)
                .registerConverter(ByteSize.class, ByteSize::parse)
                .registerConverter(Duration.class, TimeSpan::parse)
                .setExpandAtFiles(false)
                .setDefaultValueProvider(argument -> fromEnvironment(environment, argument))
                .setParameterExceptionHandler((mistake, _) -> explain(mistake))
                .setExecutionExceptionHandler((failure, command, _) -> explain(failure, command.getErr()));
        octavo.getCommandSpec().versionProvider(() -> new String[] {"Octavo " + Metrics.VERSION});
        Examples.addTo(octavo);
        return octavo;
    }

    static boolean hasVariable(OptionSpec option) {
        // A variable that names a volume to format must not turn into consent to format any.
        return !(option.usageHelp()
                || option.versionHelp()
                || ROOT_KEY_NAMESAKES.contains(option.longestName())
                || (option.longestName().equals("--format") && option.arity().max() == 0));
    }

    private static @Nullable String fromEnvironment(Map<String, String> environment, ArgSpec argument) {
        if (!(argument instanceof OptionSpec option) || !hasVariable(option)) {
            return null;
        }
        String value = environment.get(
                "OCTAVO_" + option.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT));
        return value == null || value.isEmpty() ? null : value;
    }

    private static int explain(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        if (!command.getSubcommands().isEmpty()
                && String.valueOf(mistake.getMessage()).startsWith("Missing required subcommand")) {
            command.usage(command.getErr());
            return Exit.USAGE.code();
        }
        List<String> suggestions =
                mistake instanceof UnmatchedArgumentException unknown ? unknown.getSuggestions() : List.of();
        String advice = suggestions.isEmpty()
                ? "See '" + command.getCommandSpec().qualifiedName() + " --help'."
                : "Did you mean '%s%s'?"
                        .formatted(
                                suggestions.getFirst().startsWith("-")
                                        ? ""
                                        : command.getCommandSpec().qualifiedName() + " ",
                                suggestions.getFirst());
        return say(mistake.getMessage() + ". " + advice, Exit.USAGE, command.getErr());
    }

    private static int explain(Exception failure, PrintWriter err) {
        String message = String.valueOf(failure.getMessage());
        return switch (failure) {
            case CommandException refusal -> say(message, refusal.exit(), err);
            case StartRefusedException _, StorageException _, TableException _ -> say(message, Exit.FAILED, err);
            default -> {
                // Not a field: most commands are over sooner than logging is set up.
                LoggerFactory.getLogger(Main.class).debug("The command has failed", failure);
                yield say("Unexpected " + failure + ". OCTAVO_LOG_LEVEL=DEBUG shows where", Exit.FAILED, err);
            }
        };
    }

    private static int say(String message, Exit exit, PrintWriter err) {
        err.println("octavo: " + message.replaceAll("\\p{Cc}", " "));
        return exit.code();
    }
}

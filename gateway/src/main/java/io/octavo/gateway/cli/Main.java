package io.octavo.gateway.cli;

import io.octavo.cluster.coordinator.StartRefusedException;
import io.octavo.gateway.cli.disk.DiskCommand;
import io.octavo.gateway.cli.user.UserCommand;
import io.octavo.gateway.command.Address;
import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.TimeSpan;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Exit codes: 0 for success, 1 for a failure, 2 for a mistake on the command line. */
@Command(
        name = "octavo",
        description = "An S3-compatible object store that erasure-codes every object.",
        footer = "%nEvery flag has a variable: --admin-address is OCTAVO_ADMIN_ADDRESS.")
public final class Main {
    /** These flags choose a user's key. Their variables hold root's, and so are not read for them. */
    private static final Set<String> ROOT_KEY_NAMESAKES = Set.of("--access-key", "--secret-key");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(commandLine(System.getenv()).execute(arguments));
    }

    static CommandLine commandLine(Map<String, String> environment) {
        return new CommandLine(new Main())
                .addSubcommand(new ServeCommand(environment))
                .addSubcommand(new StatusCommand(environment))
                .addSubcommand(UserCommand.withSubcommands(environment))
                .addSubcommand(BucketCommand.withSubcommands(environment))
                .addSubcommand(KmsCommand.withSubcommands(environment))
                .addSubcommand(new ScrubCommand(environment))
                .addSubcommand(DiskCommand.withSubcommands(environment))
                .addSubcommand(NodeCommand.withSubcommands(environment))
                .registerConverter(Address.class, Address::parse)
                .registerConverter(ByteSize.class, ByteSize::parse)
                .registerConverter(Duration.class, TimeSpan::parse)
                .setExpandAtFiles(false)
                .setDefaultValueProvider(argument -> fromEnvironment(environment, argument))
                .setParameterExceptionHandler((mistake, _) -> explain(mistake))
                .setExecutionExceptionHandler((failure, command, _) -> {
                    if (!(failure instanceof CommandException
                            || failure instanceof StartRefusedException
                            || failure instanceof StorageException)) {
                        throw failure;
                    }
                    command.getErr().println("octavo: " + failure.getMessage());
                    return CommandLine.ExitCode.SOFTWARE;
                });
    }

    private static @Nullable String fromEnvironment(Map<String, String> environment, ArgSpec argument) {
        // A variable that names a volume to format must not turn into consent to format any.
        if (!(argument instanceof OptionSpec option)
                || option.usageHelp()
                || ROOT_KEY_NAMESAKES.contains(option.longestName())
                || (option.longestName().equals("--format") && option.arity().max() == 0)) {
            return null;
        }
        String value = environment.get(
                "OCTAVO_" + option.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT));
        return value == null || value.isEmpty() ? null : value;
    }

    private static int explain(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        List<String> suggestions =
                mistake instanceof UnmatchedArgumentException unknown ? unknown.getSuggestions() : List.of();
        String advice = suggestions.isEmpty()
                ? "See '" + command.getCommandSpec().qualifiedName() + " --help'."
                : "Did you mean " + suggestions.getFirst() + "?";
        command.getErr().println("octavo: " + mistake.getMessage() + ". " + advice);
        return CommandLine.ExitCode.USAGE;
    }
}

package io.octavo.gateway.cli;

import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.command.Subcommand;
import io.octavo.gateway.manage.KeyringCalls;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

/** The parent of the commands about the keyring. */
@Command(name = "kms", description = "Adds and lists the keys of SSE-KMS.")
final class KmsCommand {
    private KmsCommand() {}

    static CommandLine withSubcommands(Map<String, String> environment) {
        return new CommandLine(new KmsCommand())
                .addSubcommand(new Add(environment))
                .addSubcommand(new ListAll(environment));
    }

    @Command(name = "add", description = "Makes a random key, which never leaves the store.")
    static final class Add extends Subcommand {
        @Parameters(paramLabel = "NAME", description = "What clients give as the key's id.")
        String name = "";

        Add(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            print(
                    server.call(KeyringCalls.ADD, new KeyringCalls.Named(name)),
                    "Added the key " + name + ". With the aws cli: --sse aws:kms --sse-kms-key-id " + name);
            return ExitCode.OK;
        }
    }

    @Command(name = "list", description = "Lists the keys, with when each was made.")
    static final class ListAll extends Subcommand {
        ListAll(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            KeyringCalls.Listed listed = server.call(KeyringCalls.LIST, new AdminCall.Empty());
            print(
                    listed,
                    listed.keys().isEmpty()
                            ? "The keyring is empty. Add a key with 'octavo kms add NAME'."
                            : listed.keys().stream()
                                    .map(key -> key.created() + "  " + key.name())
                                    .collect(Collectors.joining("\n")));
            return ExitCode.OK;
        }
    }
}

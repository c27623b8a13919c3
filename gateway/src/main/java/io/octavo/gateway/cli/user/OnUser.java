package io.octavo.gateway.cli.user;

import io.octavo.gateway.command.Subcommand;
import io.octavo.gateway.manage.UserCalls;
import java.util.Map;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

/** A command about one user. */
abstract class OnUser extends Subcommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The user's name.")
    String name = "";

    OnUser(Map<String, String> environment) {
        super(environment);
    }

    final int report(UserCalls.Summary user) {
        print(
                user,
                String.join(
                        "\n",
                        row("User", user.name() + (user.enabled() ? "" : " (disabled)")),
                        row("Id", user.id()),
                        row("Shown as", user.displayName() + (user.email().isEmpty() ? "" : " <" + user.email() + ">")),
                        row("Keys", user.accessKeys().isEmpty() ? "none" : String.join(", ", user.accessKeys())),
                        row(
                                "Policy",
                                user.policy() == null
                                        ? "none: it may create buckets, and use its own"
                                        : "\n" + user.policy().strip())));
        return ExitCode.OK;
    }

    /** A secret that the operator chose is not shown again. */
    final int report(UserCalls.NewKey key, boolean generated) {
        String text =
                String.join("\n", row("User", key.name()), row("Id", key.id()), row("Access key", key.accessKey()));
        print(key, generated ? text + "\n" + row("Secret key", key.secretKey() + "   (shown only this once)") : text);
        return ExitCode.OK;
    }

    private static String row(String label, String value) {
        return "%-11s %s".formatted(label, value);
    }
}

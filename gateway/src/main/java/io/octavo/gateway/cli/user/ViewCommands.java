package io.octavo.gateway.cli.user;

import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.command.Subcommand;
import io.octavo.gateway.manage.UserCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

/** The commands that show users. None shows a secret. */
final class ViewCommands {
    private ViewCommands() {}

    @Command(name = "list", description = "Lists the users and their access keys.")
    static final class ListAll extends Subcommand {
        ListAll(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            UserCalls.Listed listed = server.call(UserCalls.LIST, new AdminCall.Empty());
            int width = listed.users().stream()
                    .mapToInt(user -> user.name().length())
                    .max()
                    .orElse(0);
            String row = "%-" + Math.max(width, "NAME".length()) + "s  %-8s  %-6s  %s";
            List<String> lines = new ArrayList<>(List.of(row.formatted("NAME", "STATE", "POLICY", "ACCESS KEYS")));
            listed.users()
                    .forEach(user -> lines.add(row.formatted(
                            user.name(),
                            user.enabled() ? "enabled" : "disabled",
                            user.policy() == null ? "no" : "yes",
                            String.join(", ", user.accessKeys()))));
            print(
                    listed,
                    listed.users().isEmpty()
                            ? "There is no user but root. Add one with 'octavo user add NAME'."
                            : String.join("\n", lines));
            return ExitCode.OK;
        }
    }

    @Command(name = "show", description = "Shows a user with its policy.")
    static final class Show extends OnUser {
        Show(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            return report(server.call(UserCalls.SHOW, new UserCalls.Named(name)));
        }
    }
}

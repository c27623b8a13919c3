package io.octavo.gateway.cli.user;

import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The parent of the commands that work on users. */
@Command(name = "user", description = "Adds and changes users, their access keys and their policies.")
public final class UserCommand {
    private UserCommand() {}

    public static CommandLine withSubcommands(Map<String, String> environment) {
        return new CommandLine(new UserCommand())
                .addSubcommand(new KeyCommands.Add(environment))
                .addSubcommand(new ViewCommands.ListAll(environment))
                .addSubcommand(new ViewCommands.Show(environment))
                .addSubcommand(new KeyCommands.Rotate(environment))
                .addSubcommand(new KeyCommands.Revoke(environment))
                .addSubcommand(new ChangeCommands.Attach(environment))
                .addSubcommand(new ChangeCommands.Detach(environment))
                .addSubcommand(new ChangeCommands.Disable(environment))
                .addSubcommand(new ChangeCommands.Enable(environment))
                .addSubcommand(new ChangeCommands.Remove(environment));
    }
}

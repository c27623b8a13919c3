package io.octavo.gateway.cli.disk;

import io.octavo.gateway.command.Terminal;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The parent of the commands that work on disks. */
@Command(name = "disk", description = "Adds, drains, replaces, inspects and salvages disks.")
public final class DiskCommand {
    private DiskCommand() {}

    public static CommandLine withSubcommands(Map<String, String> environment) {
        return new CommandLine(new DiskCommand())
                .addSubcommand(new AddCommand(environment))
                .addSubcommand(new DrainCommand(environment))
                .addSubcommand(new ReplaceCommand(environment))
                .addSubcommand(new ReencodeCommand(environment))
                .addSubcommand(new InspectCommand(Terminal.of(environment)))
                .addSubcommand(new SalvageCommand(Terminal.of(environment)));
    }
}

package io.octavo.gateway.cli.disk;

import picocli.CommandLine.Command;

/** The parent of the commands that work on one disk. */
@Command(
        name = "disk",
        description = "Works on one disk.",
        subcommands = {InspectCommand.class, SalvageCommand.class})
public final class DiskCommand {}

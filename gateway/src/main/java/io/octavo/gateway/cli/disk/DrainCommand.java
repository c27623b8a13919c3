package io.octavo.gateway.cli.disk;

import io.octavo.gateway.admin.DiskCalls;
import io.octavo.gateway.admin.StatusReport;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Takes a disk out of a running store. */
@Command(
        name = "drain",
        description = "Moves all data off a disk. It can be removed once the status shows it as drained.")
final class DrainCommand extends LayoutCommand {
    @Parameters(paramLabel = "DISK", description = "Its path, as the status shows it.")
    @Nullable
    Path disk;

    DrainCommand(Map<String, String> environment) {
        super(environment);
    }

    @Override
    StatusReport begin() {
        return server.call(DiskCalls.DRAIN, new DiskCalls.OldDisk(absolute(disk), null));
    }
}

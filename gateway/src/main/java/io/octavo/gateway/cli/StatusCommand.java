package io.octavo.gateway.cli;

import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.command.StatusText;
import io.octavo.gateway.command.Subcommand;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

/** Asks a running server how it is. */
@Command(
        name = "status",
        description = "Shows the health of a running server, and its disks. Exits with 1 if it is unavailable.")
final class StatusCommand extends Subcommand {
    StatusCommand(Map<String, String> environment) {
        super(environment);
    }

    @Override
    public Integer call() {
        StatusReport status = server.status();
        print(status, StatusText.of(status));
        return status.serves() ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}

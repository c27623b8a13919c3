package io.octavo.gateway.cli.disk;

import static java.util.Objects.requireNonNull;

import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.command.LongCommand;
import io.octavo.gateway.command.StatusText;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** A command that changes where a running store keeps its data. */
abstract class LayoutCommand extends LongCommand {
    static final String FORMAT_HELP = "Erase all that the device or file holds, if that is not blank.";

    @Option(names = "--wait", description = "Show the progress until the data has moved.")
    boolean waits;

    LayoutCommand(Map<String, String> environment) {
        super(environment);
    }

    abstract StatusReport begin();

    @Override
    public final Integer call() throws InterruptedException {
        StatusReport status = begin();
        if (waits) {
            status = follow(status, later -> !later.settling());
        }
        print(status, StatusText.of(status));
        if (status.settling()) {
            remark("The data moves in the background; 'octavo status' shows how far it has come.");
        }
        List<String> staying = status.disks().stream()
                .filter(disk -> !List.of("draining", "drained", "unused").contains(disk.state()))
                .map(StatusReport.Disk::path)
                .toList();
        if (status.disks().stream().anyMatch(disk -> disk.state().startsWith("drain"))) {
            remark("Once a drained disk is removed, start the store with: octavo serve " + String.join(" ", staying));
        }
        return ExitCode.OK;
    }

    static String erasing(@Nullable Path disk) {
        return "This erases all that " + absolute(disk) + " holds on the server.";
    }

    /** The server has a working directory of its own. */
    static String absolute(@Nullable Path path) {
        return requireNonNull(path).toAbsolutePath().toString();
    }
}

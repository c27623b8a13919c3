package io.octavo.gateway.cli.disk;

import io.octavo.gateway.admin.DiskCalls;
import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.command.Consent;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Gives a running store another disk. */
@Command(name = "add", description = "Adds a disk to a running store, and moves its share of the data to it.")
final class AddCommand extends LayoutCommand {
    @Parameters(
            paramLabel = "DISK",
            description = "An empty folder, a block device or a preallocated file; or a disk that is draining.")
    @Nullable
    Path disk;

    @Option(names = "--format", description = FORMAT_HELP)
    boolean format;

    @Mixin
    Consent consent = new Consent(terminal);

    AddCommand(Map<String, String> environment) {
        super(environment);
    }

    @Override
    StatusReport begin() {
        if (format) {
            consent.require(erasing(disk));
        }
        return server.call(DiskCalls.ADD, new DiskCalls.NewDisk(absolute(disk), format, null));
    }
}

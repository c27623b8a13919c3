package io.octavo.gateway.cli.disk;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.gateway.command.ProgressBar;
import io.octavo.gateway.command.Terminal;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.disk.DiskFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows a disk that no server is using. */
@Command(
        name = "inspect",
        description = "Shows what a disk holds, and changes nothing. Exits with 1 unless it is an intact disk.")
final class InspectCommand implements Callable<Integer> {
    /** Nothing is ever made there, since the disk is not opened. */
    private static final Path NO_INDEXES = Path.of("");

    @Parameters(paramLabel = "DISK", description = "A folder, a block device or a volume file that no server is using.")
    @Nullable
    Path disk;

    @Option(names = "--verify", description = "Also read every block and check it.")
    boolean verify;

    @Option(names = "--json", description = "Print JSON, with every segment.")
    boolean json;

    @Spec
    @Nullable
    CommandSpec command;

    private final Terminal terminal;

    InspectCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        InspectReport report = inspect(requireNonNull(disk));
        requireNonNull(command)
                .commandLine()
                .getOut()
                .println(
                        json
                                ? new ObjectMapper()
                                        .writerWithDefaultPrettyPrinter()
                                        .writeValueAsString(report)
                                : InspectText.of(report));
        return report.isIntact() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private InspectReport inspect(Path path) {
        try (SystemScheduler scheduler = new SystemScheduler()) {
            DiskFolder folder = DiskFolder.lock(path, NO_INDEXES, scheduler);
            try (ProgressBar bar =
                    new ProgressBar(requireNonNull(command).commandLine().getErr(), terminal)) {
                return InspectReport.of(path, folder, verify, share -> bar.show(share, "Reading " + path));
            } finally {
                Futures.await(folder.close());
            }
        }
    }
}

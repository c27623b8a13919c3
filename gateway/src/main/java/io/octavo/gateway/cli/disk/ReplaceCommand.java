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

/** Swaps one disk of a running store for another. */
@Command(name = "replace", description = "Puts an empty disk in the place of another, which may be sound or dead.")
final class ReplaceCommand extends LayoutCommand {
    @Parameters(index = "0", paramLabel = "OLD", description = "Its path, as the status shows it.")
    @Nullable
    Path old;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "NEW",
            description = "The empty disk. Default: the same path.")
    @Nullable
    Path replacement;

    @Option(names = "--format", description = FORMAT_HELP)
    boolean format;

    @Mixin
    Consent consent = new Consent(terminal);

    ReplaceCommand(Map<String, String> environment) {
        super(environment);
    }

    @Override
    StatusReport begin() {
        Path newcomer = replacement == null ? old : replacement;
        if (format) {
            consent.require(erasing(newcomer));
        } else if (absolute(newcomer).equals(absolute(old))) {
            consent.require("This gives up the disk that was at " + absolute(old) + ", even if it returns.");
        }
        return server.call(
                DiskCalls.REPLACE, new DiskCalls.Replacement(absolute(old), absolute(newcomer), format, null));
    }
}

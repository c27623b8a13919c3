package io.octavo.gateway.cli;

import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.metrics.AccessLog;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag of the access log. */
final class LogFlags {
    @Option(
            names = "--access-log",
            paramLabel = "FILE",
            description = "Appends a line of JSON for each S3 request; '-' is standard output.")
    @Nullable
    Path file;

    @Nullable
    AccessLog open() {
        try {
            return file == null ? null : AccessLog.open(file);
        } catch (IOException failure) {
            throw new CommandException(
                    "Cannot write the access log " + failure.getMessage() + ". Choose another --access-log", failure);
        }
    }
}

package io.octavo.gateway.cli;

import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.command.Subcommand;
import io.octavo.gateway.manage.BucketCalls;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The parent of the commands about what S3 itself cannot set on a bucket. */
@Command(name = "bucket", description = "Shows what a bucket holds, and sets its quota.")
final class BucketCommand {
    private BucketCommand() {}

    static CommandLine withSubcommands(Map<String, String> environment) {
        return new CommandLine(new BucketCommand())
                .addSubcommand(new Show(environment))
                .addSubcommand(new SetQuota(environment));
    }

    @Command(name = "show", description = "Shows a bucket's owner, usage and quota.")
    static class Show extends Subcommand {
        @Parameters(paramLabel = "BUCKET", description = "The bucket's name.")
        String bucket = "";

        Show(Map<String, String> environment) {
            super(environment);
        }

        BucketCalls.Summary ask() {
            return server.call(BucketCalls.SHOW, new BucketCalls.Named(bucket));
        }

        @Override
        public final Integer call() {
            BucketCalls.Summary summary = ask();
            Long quota = summary.quotaBytes();
            print(
                    summary,
                    "%s belongs to %s and holds %s in %,d versions. %s"
                            .formatted(
                                    summary.bucket(),
                                    summary.owner(),
                                    new ByteSize(summary.bytes()),
                                    summary.versions(),
                                    quota == null ? "It has no quota." : "Its quota is " + new ByteSize(quota) + "."));
            return ExitCode.OK;
        }
    }

    @Command(name = "set", description = "Changes a bucket's settings.")
    static final class SetQuota extends Show {
        @Option(
                names = "--quota",
                required = true,
                paramLabel = "SIZE",
                description = "The most that its versions and unfinished uploads may hold, such as 10GiB, or 'none'.")
        String quota = "";

        SetQuota(Map<String, String> environment) {
            super(environment);
        }

        @Override
        BucketCalls.Summary ask() {
            try {
                Long bytes = quota.equals("none") ? null : ByteSize.parse(quota).bytes();
                return server.call(BucketCalls.SET_QUOTA, new BucketCalls.Quota(bucket, bytes));
            } catch (TypeConversionException mistake) {
                throw new CommandException(Exit.USAGE, "--quota: " + mistake.getMessage() + ", or 'none'", mistake);
            }
        }
    }
}

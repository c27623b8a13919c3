package io.octavo.gateway.cli;

import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.command.Subcommand;
import io.octavo.gateway.manage.BucketCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The parent of the commands about what S3 itself cannot set on a bucket. */
@Command(name = "bucket", description = "Shows what a bucket holds, and changes its settings.")
final class BucketCommand {
    private BucketCommand() {}

    static CommandLine withSubcommands(Map<String, String> environment) {
        return new CommandLine(new BucketCommand())
                .addSubcommand(new Show(environment))
                .addSubcommand(new Change(environment));
    }

    @Command(name = "show", description = "Shows a bucket's owner, usage and settings.")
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
                    "%s belongs to %s and holds %s in %,d versions. %s%s%s"
                            .formatted(
                                    summary.bucket(),
                                    summary.owner(),
                                    new ByteSize(summary.bytes()),
                                    summary.versions(),
                                    quota == null ? "It has no quota." : "Its quota is " + new ByteSize(quota) + ".",
                                    summary.verified() ? " It is verified." : "",
                                    dedupOf(summary)));
            return ExitCode.OK;
        }

        private static String dedupOf(BucketCalls.Summary summary) {
            Long stored = summary.storedBytes();
            return stored == null
                    ? ""
                    : " It %s deduplicated, and stores %s."
                            .formatted(summary.dedup() ? "is" : "was", new ByteSize(stored));
        }
    }

    @Command(name = "set", description = "Changes a bucket's settings.")
    static final class Change extends Show {
        @Option(
                names = "--quota",
                paramLabel = "SIZE",
                description = "The most that its versions and unfinished uploads may hold, such as 10GiB, or 'none'.")
        @Nullable
        String quota;

        @Option(
                names = "--verified",
                paramLabel = "on|off",
                description = "Whether its objects get BLAKE3 hashes, against which 'octavo get' checks them.")
        @Nullable
        String verified;

        @Option(
                names = "--dedup",
                paramLabel = "on|off",
                description = "Whether new objects store what they have in common only once.")
        @Nullable
        String dedup;

        Change(Map<String, String> environment) {
            super(environment);
        }

        /** Every flag is read before any is acted on. */
        @Override
        BucketCalls.Summary ask() {
            List<Supplier<BucketCalls.Summary>> calls = new ArrayList<>();
            if (quota != null) {
                BucketCalls.Quota request = new BucketCalls.Quota(bucket, bytesOf(quota));
                calls.add(() -> server.call(BucketCalls.SET_QUOTA, request));
            }
            if (verified != null) {
                BucketCalls.Verified request = new BucketCalls.Verified(bucket, isOn("--verified", verified));
                calls.add(() -> server.call(BucketCalls.SET_VERIFIED, request));
            }
            if (dedup != null) {
                BucketCalls.Deduplicated request = new BucketCalls.Deduplicated(bucket, isOn("--dedup", dedup));
                calls.add(() -> server.call(BucketCalls.SET_DEDUP, request));
            }
            if (calls.isEmpty()) {
                throw mistake("Name a setting to change, such as --quota or --verified");
            }
            return calls.stream().map(Supplier::get).toList().getLast();
        }

        private boolean isOn(String flag, String value) {
            if (!value.equals("on") && !value.equals("off")) {
                throw mistake(flag + " must be on or off");
            }
            return value.equals("on");
        }

        private static @Nullable Long bytesOf(String quota) {
            try {
                return quota.equals("none") ? null : ByteSize.parse(quota).bytes();
            } catch (TypeConversionException mistake) {
                throw new CommandException(Exit.USAGE, "--quota: " + mistake.getMessage() + ", or 'none'", mistake);
            }
        }
    }
}

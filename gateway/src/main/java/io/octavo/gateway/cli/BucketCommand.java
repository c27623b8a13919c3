package io.octavo.gateway.cli;

import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.command.StatusText;
import io.octavo.gateway.command.Subcommand;
import io.octavo.gateway.manage.BucketCalls;
import io.octavo.gateway.manage.MigrationCalls;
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
@Command(name = "bucket", description = "Shows what a bucket holds, changes its settings, and clones it.")
final class BucketCommand {
    private BucketCommand() {}

    static CommandLine withSubcommands(Map<String, String> environment) {
        return new CommandLine(new BucketCommand())
                .addSubcommand(new Show(environment))
                .addSubcommand(new Change(environment))
                .addSubcommand(new MigrationCommands.Clone(environment))
                .addSubcommand(new MigrationCommands.Wait(environment))
                .addSubcommand(new MigrationCommands.Cancel(environment));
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
                    "%s belongs to %s and holds %s in %s. %s%s%s%s"
                            .formatted(
                                    summary.bucket(),
                                    summary.owner(),
                                    new ByteSize(summary.bytes()),
                                    StatusText.count(summary.versions(), "version"),
                                    quota == null ? "It has no quota." : "Its quota is " + new ByteSize(quota) + ".",
                                    summary.verified() ? " It is verified." : "",
                                    dedupOf(summary),
                                    summary.migration() == null ? "" : "\n" + MigrationText.of(summary.migration())));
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

        @Option(
                names = "--template",
                paramLabel = "URL",
                description =
                        "A bucket on another S3 server, whose objects it serves and copies. The key to it is taken from OCTAVO_TEMPLATE_ACCESS_KEY and OCTAVO_TEMPLATE_SECRET_KEY.")
        @Nullable
        String template;

        @Option(
                names = "--template-region",
                paramLabel = "REGION",
                description = "The region that the template's server expects in signatures. Default: us-east-1.")
        @Nullable
        String templateRegion;

        @Option(
                names = "--template-again",
                description =
                        "Set it though an earlier template has ended. Objects that it has and that were deleted here come back.")
        boolean templateAgain;

        private final Map<String, String> environment;

        Change(Map<String, String> environment) {
            super(environment);
            this.environment = environment;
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
            if (template != null) {
                MigrationCalls.NewTemplate request = templateAt(template);
                calls.add(() -> {
                    server.call(MigrationCalls.SET_TEMPLATE, request);
                    return super.ask();
                });
            }
            if (calls.isEmpty()) {
                throw mistake("Name a setting to change, such as --quota or --verified");
            }
            return calls.stream().map(Supplier::get).toList().getLast();
        }

        private MigrationCalls.NewTemplate templateAt(String url) {
            if (url.equals("none") || url.equals("off")) {
                throw mistake("--template takes a URL; 'octavo bucket cancel' takes a template away");
            }
            String id = environment.getOrDefault("OCTAVO_TEMPLATE_ACCESS_KEY", "");
            String secret = environment.getOrDefault("OCTAVO_TEMPLATE_SECRET_KEY", "");
            if (id.isEmpty() != secret.isEmpty()) {
                throw mistake("OCTAVO_TEMPLATE_ACCESS_KEY and OCTAVO_TEMPLATE_SECRET_KEY must be set together");
            }
            if (id.isEmpty()) {
                remark("The template is read anonymously, since OCTAVO_TEMPLATE_ACCESS_KEY is not set.");
            }
            return new MigrationCalls.NewTemplate(
                    bucket, url, id.isEmpty() ? null : id, id.isEmpty() ? null : secret, templateRegion, templateAgain);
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

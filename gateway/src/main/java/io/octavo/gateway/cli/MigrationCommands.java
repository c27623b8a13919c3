package io.octavo.gateway.cli;

import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Consent;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.command.ProgressBar;
import io.octavo.gateway.command.Subcommand;
import io.octavo.gateway.manage.BucketCalls;
import io.octavo.gateway.manage.MigrationCalls;
import io.octavo.gateway.manage.MigrationReport;
import java.time.Duration;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that begin a clone, and that follow or end the filling of a bucket. */
final class MigrationCommands {
    private MigrationCommands() {}

    /** Follows a bucket until it is complete. */
    abstract static class Following extends Subcommand {
        private static final Duration POLL_INTERVAL = Duration.ofMillis(250);
        /** Long enough for a restart or a failover. */
        private static final int UNAVAILABLE_POLLS_MAX = 120;

        Following(Map<String, String> environment) {
            super(environment);
        }

        /** It gives up on objects that fail a verifying pass; those that failed before it started get another. */
        final int follow(MigrationReport first) throws InterruptedException {
            long passesToJudge = Math.max(3, first.passes() + (first.failed() > 0 ? 2 : 1));
            MigrationReport report = first;
            try (ProgressBar bar = progressBar()) {
                while (report.running() && (report.failed() == 0 || report.passes() < passesToJudge)) {
                    if (report.state().equals("counting") || report.totalBytes() == 0) {
                        bar.show(MigrationText.progress(report));
                    } else {
                        bar.show((double) report.bytes() / report.totalBytes(), MigrationText.progress(report));
                    }
                    report = poll(report.bucket());
                }
            }
            print(report, MigrationText.of(report));
            return report.state().equals("done") ? ExitCode.OK : Exit.FAILED.code();
        }

        private MigrationReport poll(String bucket) throws InterruptedException {
            for (int polls = 1; ; polls++) {
                Thread.sleep(POLL_INTERVAL);
                try {
                    return server.call(MigrationCalls.SHOW, new BucketCalls.Named(bucket));
                } catch (CommandException failure) {
                    if (failure.exit() != Exit.UNAVAILABLE || polls == UNAVAILABLE_POLLS_MAX) {
                        throw failure;
                    }
                }
            }
        }
    }

    @Command(
            name = "clone",
            description = "Makes a new bucket with all versions of another, without moving their bytes.")
    static final class Clone extends Following {
        @Parameters(index = "0", paramLabel = "SOURCE", description = "The bucket to clone.")
        String source = "";

        @Parameters(index = "1", paramLabel = "BUCKET", description = "The new bucket's name.")
        String bucket = "";

        @Option(names = "--detach", description = "Only start it. It goes on in the server, also across restarts.")
        boolean detaches;

        Clone(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() throws InterruptedException {
            MigrationReport report = server.call(MigrationCalls.CLONE, new MigrationCalls.NewClone(source, bucket));
            if (detaches) {
                print(report, MigrationText.of(report));
                return ExitCode.OK;
            }
            return follow(report);
        }
    }

    @Command(
            name = "wait",
            description =
                    "Follows the copy from a template, or a clone, to its end. Exits with 1 if objects cannot be copied.")
    static final class Wait extends Following {
        @Parameters(paramLabel = "BUCKET", description = "The bucket that is being filled.")
        String bucket = "";

        Wait(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() throws InterruptedException {
            return follow(server.call(MigrationCalls.SHOW, new BucketCalls.Named(bucket)));
        }
    }

    @Command(
            name = "cancel",
            description = "Takes a bucket's template away, or stops its cloning. What has arrived stays.")
    static final class Cancel extends Subcommand {
        @Parameters(paramLabel = "BUCKET", description = "The bucket that is being filled.")
        String bucket = "";

        @Mixin
        final Consent consent = new Consent(terminal);

        Cancel(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            BucketCalls.Named named = new BucketCalls.Named(bucket);
            MigrationReport report = server.call(MigrationCalls.SHOW, named);
            if (report.running()) {
                consent.require(bucket + " will lack the objects that have not been copied yet.");
                report = server.call(MigrationCalls.CANCEL, named);
            }
            print(report, MigrationText.of(report));
            return ExitCode.OK;
        }
    }
}

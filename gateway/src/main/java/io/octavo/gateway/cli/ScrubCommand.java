package io.octavo.gateway.cli;

import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.admin.StoreCalls;
import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.LongCommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** Has a running server verify its disks. */
@Command(
        name = "scrub",
        description =
                "Reads every block of every disk, and repairs what is damaged. Exits with 1 if anything is beyond repair.")
final class ScrubCommand extends LongCommand {
    @Option(names = "--detach", description = "Only start it. It goes on in the server, also across restarts.")
    boolean detaches;

    @Option(
            names = "--report",
            description = "Start none, and only name the objects that are known to be beyond repair.")
    boolean onlyReports;

    record Result(long verifiedBytes, long damagedBlobs, List<StoreCalls.Loss> lost, boolean truncated) {}

    ScrubCommand(Map<String, String> environment) {
        super(environment);
    }

    @Override
    public Integer call() throws InterruptedException {
        StatusReport status = onlyReports ? server.status() : server.call(StoreCalls.SCRUB, new AdminCall.Empty());
        if (detaches && !onlyReports) {
            print(status.scrub(), "The scrub has begun; 'octavo status' shows how far it has come.");
            return ExitCode.OK;
        }
        List<String> lines = new ArrayList<>();
        if (!onlyReports) {
            status = follow(status, later -> !later.scrub().running());
            lines.add("Verified %s. Damaged blobs: %d."
                    .formatted(
                            new ByteSize(status.scrub().verifiedBytes()),
                            status.scrub().damagedBlobs()));
            status.disks().stream()
                    .filter(disk -> disk.state().equals("out-of-service"))
                    .forEach(disk -> lines.add(disk.path() + " is out of service, and was not read."));
        }
        StoreCalls.Losses losses = server.call(StoreCalls.LOSSES, new AdminCall.Empty());
        boolean disksOut = status.disks().stream().anyMatch(disk -> disk.state().equals("out-of-service"));
        String advice = disksOut
                ? "These objects cannot be read. Bring back the disks that are out before you give them up:"
                : "These objects are beyond repair. Upload them again, or delete them:";
        lines.add(losses.objects().isEmpty() ? "Nothing is lost." : advice);
        losses.objects().forEach(loss -> lines.add("  " + describe(loss)));
        if (losses.truncated()) {
            lines.add("  and more");
        }
        print(
                new Result(
                        status.scrub().verifiedBytes(),
                        status.scrub().damagedBlobs(),
                        losses.objects(),
                        losses.truncated()),
                String.join("\n", lines));
        return losses.objects().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    /** A key may hold anything, so what a terminal would obey is spelled out. */
    private static String describe(StoreCalls.Loss loss) {
        String key = Pattern.compile("[\\p{Cc}\\p{Cf}\\\\]")
                .matcher(loss.key())
                .replaceAll(found -> Matcher.quoteReplacement(
                        switch (found.group()) {
                            case "\n" -> "\\n";
                            case "\\" -> "\\\\";
                            default -> "\\u%04X".formatted(found.group().codePointAt(0));
                        }));
        String version = loss.version();
        String which = version == null
                ? " (an unfinished upload)"
                : loss.latest() && version.equals("null") ? "" : " (version " + version + ")";
        return loss.bucket() + "/" + key + which;
    }
}

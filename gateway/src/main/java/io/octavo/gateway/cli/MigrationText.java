package io.octavo.gateway.cli;

import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.StatusText;
import io.octavo.gateway.manage.MigrationReport;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The report of a template or a clone, for people. */
final class MigrationText {
    private MigrationText() {}

    static String of(MigrationReport report) {
        List<String> lines = new ArrayList<>(List.of(report.template() == null ? ofClone(report) : ofTemplate(report)));
        if (report.running() && report.failed() > 0) {
            lines.add(
                    "%,d of its objects cannot be copied. They are tried again until they can, or are written or deleted here:"
                            .formatted(report.failed()));
            report.failures().forEach(failure -> lines.add("  " + failure.key() + ": " + failure.reason()));
            if (report.failed() > report.failures().size()) {
                lines.add("  and more");
            }
        }
        return lines.stream()
                .map(line -> line.replaceAll("[\\p{Cc}\\p{Cf}]", "?"))
                .collect(Collectors.joining("\n"));
    }

    static String progress(MigrationReport report) {
        String done = report.state().equals("counting")
                ? "counting, " + StatusText.count(report.objects(), "object") + " so far"
                : "%s, %,d of %,d %s, %s of %s"
                        .formatted(
                                report.state(),
                                report.objects(),
                                report.totalObjects(),
                                report.template() == null ? "versions" : "objects",
                                new ByteSize(report.bytes()),
                                new ByteSize(report.totalBytes()));
        return report.problem() == null ? done : done + ", held up: " + report.problem();
    }

    private static String ofTemplate(MigrationReport report) {
        return switch (report.state()) {
            case "done" ->
                "All %,d objects (%s) of %s have been copied and verified, or were written or deleted here. %s"
                        .formatted(
                                report.totalObjects(),
                                new ByteSize(report.totalBytes()),
                                report.template(),
                                report.leavesVersions()
                                        ? "The old server can go, unless you need the older versions that it may hold: they have not been copied."
                                        : "The old server can go.");
            case "cancelled" -> "Its template " + report.template() + " was removed before all had been copied.";
            default -> "It stands in front of " + report.template() + ": " + progress(report) + ".";
        };
    }

    private static String ofClone(MigrationReport report) {
        return switch (report.state()) {
            case "done" ->
                "%s was cloned from %s, with %s in %s."
                        .formatted(
                                report.bucket(),
                                report.cloneOf(),
                                new ByteSize(report.bytes()),
                                StatusText.count(report.objects(), "version"));
            case "cancelled" ->
                "%s has only a part of %s, since its cloning was cancelled."
                        .formatted(report.bucket(), report.cloneOf());
            default -> "%s is being cloned from %s: %s.".formatted(report.bucket(), report.cloneOf(), progress(report));
        };
    }
}

package io.octavo.gateway.command;

import io.octavo.gateway.admin.StatusReport;
import java.util.ArrayList;
import java.util.List;

/** A status report for people. */
public final class StatusText {
    public static final String SHARED_DEVICE = """
            Some of these disks are folders on one device. That guards against corruption,
            but not against losing the device. For data that matters, give each its own:
              octavo serve /mnt/disk1 /mnt/disk2 ...\
            """;

    private StatusText() {}

    public static String of(StatusReport status) {
        List<String> lines = new ArrayList<>(List.of("Health: " + status.health()));
        status.problems().forEach(problem -> lines.add("  - " + problem));
        if (!status.disks().isEmpty()) {
            lines.addAll(List.of("Store:  " + layout(status), "", diskRow("STATE", "SLOTS", "USED", "FREE", "DISK")));
            status.disks()
                    .forEach(disk -> lines.add(diskRow(
                            disk.state(),
                            disk.slots(),
                            new ByteSize(disk.usedBytes()),
                            new ByteSize(disk.freeBytes()),
                            disk.path())));
        }
        if (!status.work().isEmpty()) {
            lines.add("");
            status.work().forEach(work -> lines.add(progress(work)));
        }
        if (status.sharesDevice()) {
            lines.addAll(List.of("", SHARED_DEVICE));
        }
        return String.join("\n", lines);
    }

    public static String layout(StatusReport status) {
        int margin = status.failuresSurvivable();
        return "%s%s on %s; %s"
                .formatted(
                        String.join(" and ", status.erasure()),
                        status.encrypted() ? ", encrypted," : "",
                        disks(status.disks().stream()
                                .filter(disk -> !List.of("unused", "drained").contains(disk.state()))
                                .count()),
                        margin == 0 ? "does not survive the loss of a disk" : "survives the loss of " + disks(margin));
    }

    static String progress(StatusReport.Work work) {
        List<String> facts = new ArrayList<>();
        if (work.total() > 0) {
            facts.add("%d%%, %s of %s"
                    .formatted(
                            100 * work.done() / work.total(), amount(work, work.done()), amount(work, work.total())));
        }
        if (work.secondsLeft() != null) {
            facts.add("about " + TimeSpan.rounded(work.secondsLeft()) + " left");
        }
        if (work.problem() != null) {
            facts.add("held up: " + work.problem());
        }
        return work.name() + ": " + String.join(", ", facts);
    }

    private static Object amount(StatusReport.Work work, long amount) {
        return work.unit().equals("bytes") ? new ByteSize(amount) : amount;
    }

    private static String disks(long count) {
        return count + (count == 1 ? " disk" : " disks");
    }

    private static String diskRow(Object... cells) {
        return "%-14s %5s %10s %10s  %s".formatted(cells);
    }
}

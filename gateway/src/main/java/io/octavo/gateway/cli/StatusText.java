package io.octavo.gateway.cli;

import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.command.ByteSize;
import java.util.ArrayList;
import java.util.List;

/** A status report for people. */
final class StatusText {
    static final String SHARED_DEVICE = """
            Some of these disks are folders on one device. That guards against corruption,
            but not against losing the device. For data that matters, give each its own:
            octavo serve /mnt/disk1 /mnt/disk2 ...\
            """;

    private StatusText() {}

    static String of(StatusReport status) {
        List<String> lines = new ArrayList<>(List.of("Health: " + status.health()));
        status.problems().forEach(problem -> lines.add("  - " + problem));
        if (!status.disks().isEmpty()) {
            lines.addAll(List.of("Store:  " + layout(status), "", diskRow("STATE", "USED", "FREE", "DISK")));
            status.disks()
                    .forEach(disk -> lines.add(diskRow(
                            disk.state(),
                            new ByteSize(disk.usedBytes()).toString(),
                            new ByteSize(disk.freeBytes()).toString(),
                            disk.path())));
        }
        if (status.sharesDevice()) {
            lines.addAll(List.of("", SHARED_DEVICE));
        }
        return String.join("\n", lines);
    }

    static String layout(StatusReport status) {
        int margin = status.failuresSurvivable();
        return "%s on %s; %s"
                .formatted(
                        String.join(" and ", status.erasure()),
                        disks(status.disks().stream()
                                .filter(disk -> !disk.state().equals("unused"))
                                .count()),
                        margin == 0 ? "does not survive the loss of a disk" : "survives the loss of " + disks(margin));
    }

    private static String disks(long count) {
        return count + (count == 1 ? " disk" : " disks");
    }

    private static String diskRow(String state, String used, String free, String path) {
        return "%-14s %10s %10s  %s".formatted(state, used, free, path);
    }
}

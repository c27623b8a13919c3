package io.octavo.gateway.command;

import io.octavo.cluster.model.Savings;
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
            lines.add("Store:  " + layout(status));
            Savings dedup = status.dedup();
            if (dedup != null) {
                lines.add("Dedup:  %s are stored as %s"
                        .formatted(new ByteSize(dedup.logicalBytes()), new ByteSize(dedup.storedBytes())));
            }
            lines.add("");
            if (!status.nodes().isEmpty()) {
                lines.addAll(List.of(nodes(status), ""));
            }
            lines.add(diskRow("STATE", "SLOTS", "USED", "FREE", "DISK"));
            status.disks()
                    .forEach(disk -> lines.add(diskRow(
                            disk.state(),
                            disk.slots(),
                            new ByteSize(disk.usedBytes()),
                            new ByteSize(disk.freeBytes()),
                            status.nodes().isEmpty() ? disk.path() : disk.node() + ":" + disk.path())));
        }
        if (!status.work().isEmpty()) {
            lines.add("");
            status.work().forEach(work -> lines.add(progress(work, true)));
        }
        if (status.sharesDevice()) {
            lines.addAll(List.of("", SHARED_DEVICE));
        }
        return String.join("\n", lines);
    }

    public static String layout(StatusReport status) {
        int margin = status.failuresSurvivable();
        int nodes = status.nodes().size();
        return "%s%s on %s%s; %s%s"
                .formatted(
                        String.join(" and ", status.erasure()),
                        status.encrypted() ? ", encrypted," : "",
                        disks(status.disks().stream()
                                .filter(disk -> !List.of("unused", "drained").contains(disk.state()))
                                .count()),
                        nodes == 0 ? "" : " of " + count(nodes, "node"),
                        margin == 0 ? "does not survive the loss of a disk" : "survives the loss of " + disks(margin),
                        nodes == 0 || margin == 0 ? "" : beyondDisks(status));
    }

    /** A table of a cluster's nodes. */
    public static String nodes(StatusReport status) {
        List<String> lines = new ArrayList<>(List.of(nodeRow("NODE", "STATE", "ROLE", "TABLETS", "ADDRESS", "ZONE")));
        for (StatusReport.Member node : status.nodes()) {
            lines.add(nodeRow(
                    node.id(),
                    node.state(),
                    node.leader() ? "leader" : node.voter() ? "voter" : "-",
                    status.tablets().stream()
                            .filter(tablet -> tablet.node() == node.id())
                            .count(),
                    node.address(),
                    node.zone()));
        }
        return String.join("\n", lines);
    }

    private static String beyondDisks(StatusReport status) {
        int nodes = status.nodeFailuresSurvivable();
        return (nodes == 0 ? ", but not of a node" : ", or of " + count(nodes, "node"))
                + (status.survivesZone() ? ", or of a zone" : "");
    }

    private static String nodeRow(Object... cells) {
        return "%4s  %-9s %-7s %7s  %-22s %s".formatted(cells).stripTrailing();
    }

    static String progress(StatusReport.Work work, boolean withPercent) {
        List<String> facts = new ArrayList<>();
        if (work.total() > 0) {
            if (withPercent) {
                facts.add(100 * work.done() / work.total() + "%");
            }
            facts.add(amount(work, work.done()) + " of " + amount(work, work.total()));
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
        return count(count, "disk");
    }

    public static String count(long count, String thing) {
        return "%,d %s%s".formatted(count, thing, count == 1 ? "" : "s");
    }

    private static String diskRow(Object... cells) {
        return "%-14s %5s %10s %10s  %s".formatted(cells);
    }
}

package io.octavo.gateway.cli.disk;

import static io.octavo.gateway.cli.disk.Listing.number;

import io.octavo.gateway.cli.disk.InspectReport.SegmentRow;
import io.octavo.gateway.command.ByteSize;
import java.util.List;

/** An inspection for people. */
final class InspectText {
    private InspectText() {}

    static String of(InspectReport report) {
        Listing out = new Listing()
                .row("Path", report.path() + " (" + report.kind() + ")")
                .row("State", report.state() + (report.reason() == null ? "" : ": " + report.reason()));
        InspectReport.Disk disk = report.disk();
        if (disk == null) {
            return out.toString();
        }
        out.row("Store", disk.store())
                .row("Disk", disk.id() + ", incarnation " + disk.incarnation())
                .row("Map", disk.hasMap() ? "in the label" : "none")
                .row("Space", new ByteSize(disk.freeBytes()) + " free of " + new ByteSize(disk.totalBytes()));
        for (InspectReport.VDisk vdisk : disk.vdisks()) {
            out.row("Slot " + vdisk.slot(), vdisk.id() + (vdisk.rebuilding() ? ", being rebuilt" : ""));
        }
        List<SegmentRow> segments = disk.segments();
        long bytes = segments.stream().mapToLong(SegmentRow::bytes).sum();
        out.row("Segments", number(segments.size()) + ", with " + new ByteSize(bytes))
                .row("Blocks", disk.verified() ? "all read" : "not read; --verify checks them");
        if (segments.stream().anyMatch(SegmentRow::open)) {
            out.row("Stopped", "without closing; its last writes are counted after the next start");
        }
        for (SegmentRow segment :
                segments.stream().filter(SegmentRow::hasLosses).toList()) {
            String losses = number(segment.badBlocks()) + " bad, " + number(segment.missingBlocks()) + " missing";
            out.row("Damage", "blocks of " + segment.name() + ": " + losses);
        }
        return out.toString();
    }
}

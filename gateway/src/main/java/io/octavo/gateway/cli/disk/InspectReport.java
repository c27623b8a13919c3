package io.octavo.gateway.cli.disk;

import io.octavo.storage.blob.StorageException;
import io.octavo.storage.disk.DiskFolder;
import io.octavo.storage.disk.DiskInspection;
import io.octavo.storage.disk.FolderContents;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Roster;
import io.octavo.storage.label.Segment;
import io.octavo.storage.segment.SegmentFiles;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What {@code octavo disk inspect} prints, in the shape of its JSON.
 *
 * @param state intact, in-doubt, damaged, blank, missing, foreign, newer or busy
 * @param disk null unless the label and the roster can be read
 */
record InspectReport(
        String path,
        String kind,
        String state,
        @Nullable String reason,
        @Nullable Disk disk) {
    private static final String INTACT = "intact";
    private static final String DAMAGED = "damaged";

    record Disk(
            String store,
            String id,
            String incarnation,
            boolean hasMap,
            boolean journalInDoubt,
            boolean dataInDoubt,
            boolean verified,
            long totalBytes,
            long freeBytes,
            List<VDisk> vdisks,
            List<SegmentRow> segments) {}

    record VDisk(int slot, String id, boolean rebuilding) {}

    record SegmentRow(String name, String stream, long bytes, boolean open, int missingBlocks, int badBlocks) {
        boolean hasLosses() {
            return missingBlocks > 0 || badBlocks > 0;
        }
    }

    static InspectReport of(Path path, DiskFolder folder, boolean verify, DoubleConsumer progress) {
        InspectReport place =
                new InspectReport(path.toString(), folder.isVolume() ? "volume" : "folder", INTACT, null, null);
        return switch (folder.contents()) {
            case FolderContents.Blank blank -> place.in(blank.missing() ? "missing" : "blank", null);
            case FolderContents.Foreign foreign ->
                place.in("foreign", "it holds " + String.join(", ", foreign.names()));
            case FolderContents.Damaged damaged -> place.in(DAMAGED, damaged.reason());
            case FolderContents.Newer newer -> place.in("newer", newer.reason());
            case FolderContents.Busy _ ->
                place.in("busy", "it is in use or mounted; 'octavo status' shows the disks of a running server");
            case FolderContents.Labelled _ -> {
                try {
                    yield place.holding(describe(folder.inspect(verify, progress), verify));
                } catch (StorageException unreadable) {
                    yield place.in(DAMAGED, unreadable.getMessage());
                }
            }
        };
    }

    boolean isIntact() {
        return state.equals(INTACT);
    }

    private InspectReport in(String newState, @Nullable String why) {
        return new InspectReport(path, kind, newState, why, disk);
    }

    private InspectReport holding(Disk found) {
        InspectReport report = new InspectReport(path, kind, INTACT, null, found);
        if (found.journalInDoubt || found.dataInDoubt) {
            return report.in("in-doubt", "it may have lost parts, and calls none absent until it is healed");
        }
        return found.segments.stream().anyMatch(SegmentRow::hasLosses)
                ? report.in(DAMAGED, "blocks are bad or missing")
                : report;
    }

    private static Disk describe(DiskInspection inspection, boolean verified) {
        DiskLabel label = inspection.label();
        Roster roster = inspection.roster();
        return new Disk(
                label.store().toString(),
                label.disk().toString(),
                HexFormat.of().toHexDigits(label.incarnation()),
                !label.map().isEmpty(),
                roster.doubt().journal(),
                roster.doubt().data(),
                verified,
                inspection.space().totalBytes(),
                inspection.space().freeBytes(),
                roster.slots().stream()
                        .map(slot -> new VDisk(slot.number(), slot.id().toString(), slot.rebuilding()))
                        .toList(),
                inspection.segments().stream().map(InspectReport::describe).toList());
    }

    private static SegmentRow describe(DiskInspection.SegmentCheck check) {
        Segment segment = check.segment();
        return new SegmentRow(
                SegmentFiles.nameOf(segment.id()),
                segment.stream().name().toLowerCase(Locale.ROOT),
                segment.bytes(),
                segment.open(),
                check.missingBlocks(),
                check.badBlocks());
    }
}

package io.octavo.cluster.map;

import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.vdisk.GroupId;
import java.util.List;

/**
 * What the map knows of a tablet.
 *
 * @param generation the last that was granted
 * @param journalGroups every group that may hold entries of the journal, the current one last
 * @param started whether some generation is known to have written a journal
 */
public record TabletEntry(TabletId id, int generation, List<GroupId> journalGroups, boolean started) {
    public TabletEntry {
        journalGroups = List.copyOf(journalGroups);
    }

    static TabletEntry decode(Decoder in) {
        return new TabletEntry(
                new TabletId(in.u64()), in.count(), in.list(item -> new GroupId(item.count())), in.flag());
    }

    void encode(Encoder out) {
        out.u64(id.value()).varint(generation);
        out.list(journalGroups, (group, item) -> item.varint(group.value())).flag(started);
    }
}

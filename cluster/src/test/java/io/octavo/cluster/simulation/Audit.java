package io.octavo.cluster.simulation;

import io.octavo.cluster.disks.Bay;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.quorum.Subgroup;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.index.DiskIndex;
import io.octavo.storage.index.IndexReader;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.Slot;
import io.octavo.storage.segment.Extent;
import io.octavo.storage.segment.PartKey;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.vdisk.GroupId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What the drives hold at one instant, read from their indexes and segments behind the store's back. */
public final class Audit {
    private static final BlobId FIRST = BlobId.first(new TabletId(0), Channel.JOURNAL, Position.FIRST);
    private static final BlobId END = BlobId.first(new TabletId(-1), Channel.JOURNAL, Position.FIRST);

    /** The place where a part of a live blob belongs. */
    public record Home(Drive drive, int slot, BlobId part, Species species) {}

    /** An open disk. */
    private record Contents(List<Slot> slots, IndexReader index, SegmentFiles files) {}

    private final ClusterMap map;
    private final Function<DiskId, Rack> racks;
    private final Map<Drive, Contents> contents = new LinkedHashMap<>();
    private final List<BlobRef> live = new ArrayList<>();

    /** Throws unless all tablets are running. */
    Audit(Server server, Rack rack) {
        this(
                server.coordinator.map(),
                server.tenants::owner,
                server.coordinator.disks().all(),
                _ -> rack);
    }

    public Audit(
            ClusterMap map, Function<TabletId, BlobOwner> owners, Collection<Bay> bays, Function<DiskId, Rack> racks) {
        this.map = map;
        this.racks = racks;
        for (TabletEntry tablet : map.tablets()) {
            for (Channel channel : List.of(Channel.JOURNAL, Channel.CHECKPOINTS, Channel.DATA)) {
                live.addAll(Futures.await(owners.apply(tablet.id())
                                .live(
                                        BlobId.first(tablet.id(), channel, Position.FIRST),
                                        BlobId.first(tablet.id(), channel, Position.LAST)))
                        .blobs());
            }
        }
        for (Bay bay : bays) {
            Rack rack = racks.apply(bay.entry().id());
            Drive drive = rack.at(bay.entry().path());
            bay.serving()
                    .ifPresent(open -> rack.indexOf(drive).ifPresent(table -> {
                        long incarnation = bay.entry().incarnation();
                        contents.put(
                                drive,
                                new Contents(
                                        open.disk().slots(),
                                        new DiskIndex(table, incarnation, new Everything()).reader(),
                                        new SegmentFiles(drive, incarnation)));
                    }));
        }
    }

    public List<BlobId> live(Channel channel) {
        return live.stream()
                .map(BlobRef::id)
                .filter(blob -> blob.channel().equals(channel))
                .toList();
    }

    public List<Home> homes() {
        List<Home> homes = new ArrayList<>();
        for (BlobRef blob : live) {
            GroupEntry group = groupOf(blob.group());
            Subgroup subgroup =
                    Subgroup.of(blob.id(), group.species(), group.seats().size());
            for (int part = 0; part < group.species().parts(); part++) {
                SlotId slot = group.seats().get(subgroup.member(part)).slot();
                Drive drive = racks.apply(slot.disk())
                        .at(map.disk(slot.disk()).orElseThrow().path());
                homes.add(new Home(drive, slot.number(), blob.id().withPart(part + 1), group.species()));
            }
        }
        return homes;
    }

    /** Where the part lies, if its home lists it. */
    Optional<Extent> find(Home home) {
        return Optional.ofNullable(contents.get(home.drive))
                .flatMap(disk -> disk.slots.stream()
                        .filter(slot -> slot.number() == home.slot)
                        .findFirst()
                        .map(slot -> disk.index.find(new PartKey(slot.serial(), home.part))));
    }

    public boolean isSound(Home home) {
        Extent extent = find(home).orElse(null);
        try {
            return extent != null && contents.get(home.drive).files.read(extent, 0, extent.length()) != null;
        } catch (IOException _) {
            return false;
        }
    }

    /** All that the disks hold besides the parts of live blobs at their homes. */
    public List<String> garbage() {
        Set<List<Object>> wanted = homes().stream()
                .map(home -> List.<Object>of(home.drive, home.slot, home.part))
                .collect(Collectors.toSet());
        List<String> garbage = new ArrayList<>();
        for (DiskEntry entry : map.disks()) {
            Drive drive = racks.apply(entry.id()).at(entry.path());
            Contents disk = contents.get(drive);
            for (Slot slot : disk == null ? List.<Slot>of() : disk.slots) {
                if (!map.slotsOn(entry.id()).contains(slot.number())) {
                    garbage.add("the slot of " + slot.id() + " on " + drive);
                }
                disk.index.list(slot.serial(), FIRST, END, Long.MAX_VALUE).stream()
                        .filter(part -> !wanted.contains(List.of(drive, slot.number(), part)))
                        .forEach(part -> garbage.add(part + " in " + slot.id() + " on " + drive));
            }
        }
        return garbage;
    }

    private GroupEntry groupOf(GroupId id) {
        return map.group(id).orElseGet(() -> groupOf(map.successorOf(id).orElseThrow()));
    }

    /** An index that is only read never asks. */
    private static final class Everything implements DiskIndex.Holdings {
        @Override
        public boolean hasVDisk(int serial) {
            return true;
        }

        @Override
        public boolean hasSegment(int id) {
            return true;
        }
    }
}

package io.octavo.storage.engine;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.index.DiskIndex;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Slot;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.Extent;
import io.octavo.storage.segment.Packet;
import io.octavo.storage.segment.PartKey;
import io.octavo.storage.segment.Place;
import io.octavo.storage.segment.SegmentStream;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.VDiskId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks changes against slots, fences, barriers and space, and commits them. For the writer. */
public final class Committer {
    private final Ledger ledger;
    private final IndexKeeper indexes;
    private final SegmentLog log;
    private final SpaceBudget space;

    Committer(Ledger ledger, IndexKeeper indexes, SegmentLog log, SpaceBudget space) {
        this.ledger = ledger;
        this.indexes = indexes;
        this.log = log;
        this.space = space;
    }

    /** Puts and deletes that share one sync for each stream. One that is refused throws, and leaves the others be. */
    public final class Batch {
        private final DiskIndex index = indexes.current();
        private final Map<PartKey, Packet> parts = new LinkedHashMap<>();
        private final Map<Place, SegmentStream> deletions = new LinkedHashMap<>();
        private long bytes;

        private Batch() {}

        public void put(Address address, BlobId id, Bytes data, int writerGeneration) {
            PartKey key = new PartKey(address.resolve(ledger.roster()).serial(), id);
            requireUnfenced(key.vdisk(), id.tablet(), writerGeneration);
            if (index.marks().isUnderBarrier(key)) {
                throw new StorageException(Fault.UNDER_BARRIER, id + " lies under its channel's barrier");
            }
            if (bytes + data.length() + Block.BYTES > space.roomFor(id.channel())) {
                throw new StorageException(Fault.FULL, "the disk of " + address.id() + " is full");
            }
            Extent previous = index.reader().find(key);
            parts.put(key, new Packet.Part(key, data, previous == null ? null : previous.place()));
            bytes += data.length();
        }

        /** Deletes what was committed before this batch. */
        public void delete(Address address, List<BlobId> ids) {
            int vdisk = address.resolve(ledger.roster()).serial();
            for (BlobId id : ids) {
                for (Place place : index.reader().placesOf(vdisk, id)) {
                    deletions.put(place, SegmentStream.of(id.channel()));
                }
            }
        }

        public void commit() throws IOException {
            for (SegmentStream stream : SegmentStream.values()) {
                List<Packet> packets = new ArrayList<>();
                deletions.forEach((place, itsStream) -> {
                    if (itsStream == stream) {
                        packets.add(new Packet.Deletion(place));
                    }
                });
                parts.forEach((key, part) -> {
                    if (SegmentStream.of(key.id().channel()) == stream) {
                        packets.add(part);
                    }
                });
                log.append(stream, packets);
            }
        }
    }

    public Batch startBatch() throws IOException {
        space.refresh();
        return new Batch();
    }

    public void fence(Address address, Marks.Fence fence) throws IOException {
        int vdisk = address.resolve(ledger.roster()).serial();
        requireUnfenced(vdisk, fence.tablet(), fence.generation());
        if (indexes.current().marks().fence(vdisk, fence.tablet()) != fence.generation()) {
            log.append(SegmentStream.JOURNAL, List.of(new Packet.Fence(vdisk, fence)));
        }
    }

    public void raise(Address address, Marks.Barrier barrier) throws IOException {
        int vdisk = address.resolve(ledger.roster()).serial();
        Position present = indexes.current().marks().barrier(vdisk, barrier.tablet(), barrier.channel());
        if (present.isBefore(barrier.position())) {
            log.append(SegmentStream.JOURNAL, List.of(new Packet.Barrier(vdisk, barrier)));
        }
    }

    public void create(int number, VDiskId id, boolean rebuilding) throws IOException {
        Slot held = ledger.roster().slot(number);
        if (held == null) {
            ledger.save(roster -> roster.with(new Slot(number, roster.nextSerial(), id, rebuilding)));
        } else {
            new Address(number, id).resolve(ledger.roster());
        }
    }

    public void markRebuilt(Address address) throws IOException {
        Slot slot = address.resolve(ledger.roster());
        ledger.save(roster -> roster.with(slot.rebuilt()));
    }

    public void raiseGeneration(int number, int generation) throws IOException {
        Slot slot = ledger.roster().slot(number);
        if (slot == null) {
            throw new StorageException(Fault.UNAVAILABLE, "slot " + number + " holds nothing");
        }
        if (generation < slot.id().groupGeneration()) {
            throw new StorageException(Fault.STALE_GROUP, slot.id() + " is past generation " + generation);
        }
        if (generation > slot.id().groupGeneration()) {
            ledger.save(roster -> roster.with(slot.inGeneration(generation)));
        }
    }

    public void drop(int number) throws IOException {
        ledger.save(roster -> roster.withoutSlot(number));
        indexes.current().prune();
    }

    public boolean clearDoubt(Doubt healed) throws IOException {
        if (ledger.roster().doubt().incidents() != healed.incidents()) {
            return false;
        }
        ledger.save(roster -> roster.with(healed.cleared()));
        return true;
    }

    private void requireUnfenced(int vdisk, TabletId tablet, int generation) {
        int fence = indexes.current().marks().fence(vdisk, tablet);
        if (Integer.compareUnsigned(generation, fence) < 0) {
            throw new StorageException(
                    Fault.FENCED,
                    "generation %d of tablet %s is fenced off by %d".formatted(generation, tablet, fence));
        }
    }
}

package io.octavo.storage.engine;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.index.DiskIndex;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Roster;
import io.octavo.storage.label.Slot;
import io.octavo.storage.segment.Extent;
import io.octavo.storage.segment.PartKey;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.segment.SegmentStream;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Answers a VDisk's reads, on any thread. It never says that a part is absent unless that is certain. */
public final class Lookups {
    private static final Channel AFTER_JOURNAL = new Channel(Channel.JOURNAL.number() + 1);

    private final Ledger ledger;
    private final IndexKeeper indexes;
    private final SegmentFiles files;
    private final Compactor compactor;

    private interface Question<T> {
        T ask(DiskIndex index, Slot slot, Doubt doubt) throws IOException;
    }

    Lookups(Ledger ledger, IndexKeeper indexes, SegmentFiles files, Compactor compactor) {
        this.ledger = ledger;
        this.indexes = indexes;
        this.files = files;
        this.compactor = compactor;
    }

    public PartAnswer get(Address address, BlobId id, int offset, int length) throws IOException {
        return answer(address, (index, slot, doubt) -> {
            PartKey key = new PartKey(slot.serial(), id);
            Extent extent = index.reader().find(key);
            while (extent != null) {
                if (offset < 0 || length < 0 || length > extent.length() - offset) {
                    return new PartAnswer.Unknown("%s has %d bytes here, and so not %d from offset %d"
                            .formatted(id, extent.length(), length, offset));
                }
                Bytes data = files.read(extent, offset, length);
                if (data != null) {
                    return new PartAnswer.Present(data);
                }
                // Compaction may have moved the part and deleted its segment since it was looked up.
                Extent tried = extent;
                extent = index.reader().find(key);
                if (tried.equals(extent)) {
                    int segment = tried.place().segment();
                    compactor.condemnOnRead(tried.place());
                    return new PartAnswer.Unknown(id + " has a bad block in " + SegmentFiles.nameOf(segment));
                }
            }
            return absent(key, index, slot, doubt);
        });
    }

    /** The range, if it is sound and in memory. Every other answer is left to {@link #get}. Never blocks. */
    public Optional<PartAnswer> getAtOnce(Address address, BlobId id, int offset, int length) throws IOException {
        return indexes.readAtOnce(index -> {
            Extent extent = index.reader()
                    .findAtOnce(new PartKey(address.resolve(ledger.roster()).serial(), id));
            return extent == null || offset < 0 || length < 0 || length > extent.length() - offset
                    ? Optional.empty()
                    : Optional.ofNullable(files.readAtOnce(extent, offset, length))
                            .map(PartAnswer.Present::new);
        });
    }

    public Inventory list(Address address, BlobId from, BlobId to, int limit) throws IOException {
        int page = Math.max(0, limit);
        return answer(address, (index, slot, doubt) -> {
            List<BlobId> parts = index.reader().list(slot.serial(), from, to, page + 1L);
            boolean oneTablet = from.tablet().equals(to.tablet());
            BlobId journalEnd = BlobId.first(from.tablet(), AFTER_JOURNAL, Position.FIRST);
            boolean doubted = (doubt.journal() && (!oneTablet || from.compareTo(journalEnd) < 0))
                    || (doubt.data() && to.compareTo(journalEnd) > 0);
            return new Inventory(
                    List.copyOf(parts.subList(0, Math.min(page, parts.size()))),
                    parts.size() > page,
                    !doubted && !slot.rebuilding());
        });
    }

    public Marks marks(Address address) throws IOException {
        return answer(address, (index, slot, _) -> index.marks().of(slot.serial()));
    }

    private static PartAnswer absent(PartKey key, DiskIndex index, Slot slot, Doubt doubt) {
        if (index.marks().isUnderBarrier(key)) {
            return new PartAnswer.NeverHad();
        }
        if (slot.rebuilding()) {
            return new PartAnswer.Unknown(slot.id() + " is being rebuilt");
        }
        if (doubt.covers(SegmentStream.of(key.id().channel()))) {
            return new PartAnswer.Unknown("the disk of " + slot.id() + " has lost blocks that may have held the part");
        }
        return new PartAnswer.NeverHad();
    }

    /** Doubt is read before the index, since healing ends by clearing it. A drop removes rows, so it is checked after. */
    private <T> T answer(Address address, Question<T> question) throws IOException {
        return indexes.read(index -> {
            Roster roster = ledger.roster();
            Slot slot = address.resolve(roster);
            T answer = question.ask(index, slot, roster.doubt());
            if (address.resolve(ledger.roster()).serial() != slot.serial()) {
                throw new StorageException(Fault.UNAVAILABLE, address.id() + " has been dropped");
            }
            return answer;
        });
    }
}

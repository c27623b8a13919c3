package io.octavo.cluster.content;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.ledger.Losses;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.span.AddressRange;
import io.octavo.cluster.span.MixedBlob;
import io.octavo.cluster.span.Opened;
import io.octavo.cluster.span.Pages;
import io.octavo.cluster.span.Resolved;
import io.octavo.cluster.span.Signposts;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;

/** A read of one snapshot that can open contents. A hold must be taken in the read that found the content. */
public final class ContentRead {
    private static final int SLICES_MAX = 64;

    /** No span of this length or more leaves its blob while its content lives. */
    private static final int SETTLED_BYTES = MixedBlob.BYTES_MAX / Merge.LARGE_SHARE_INVERSE;

    private final Rows rows;
    private final Tablet tablet;
    private final Holds holds;
    private final Signposts signposts;

    ContentRead(Rows rows, Tablet tablet, Holds holds, Signposts signposts) {
        this.signposts = signposts;
        this.rows = rows;
        this.tablet = tablet;
        this.holds = holds;
    }

    public Rows rows() {
        return rows;
    }

    public Opened open(List<Span> spans) {
        if (spans.size() == 1 && spans.getFirst() instanceof Span.Sequence sequence) {
            Serial hold = holds.open();
            holds.add(hold, sequence);
            return new Opened(List.of(), sequence, hold);
        }
        List<Slice> slices = new ArrayList<>(spans.size());
        collect(spans, 0, Span.totalLength(spans), slices);
        if (slices.stream().allMatch(Slice.InMemory.class::isInstance)) {
            return new Opened(slices, null, null);
        }
        return new Opened(slices, null, hold(slices));
    }

    /** Keeps the blobs of slices that this read has found, until the hold is released. */
    public Serial hold(List<Slice> slices) {
        Serial hold = holds.open();
        hold(hold, slices);
        return hold;
    }

    /**
     * The first slices of a range of a sequence: at least one, and a bounded number. A hold that is opened anew may come too
     * late, but neither a blob nor a byte of a sequence ever changes, so the reader gets the right bytes or an error.
     */
    public Resolved resolve(Serial known, Span.Sequence sequence, long from, long to) {
        boolean isHeld = holds.isOpen(known);
        List<Slice> slices = new ArrayList<>();
        try {
            collect(List.of(sequence), from, to, slices);
        } catch (StorageException missing) {
            throw isHeld
                    ? missing
                    : new StorageException(
                            Fault.UNAVAILABLE, "the object has gone since the download's hold lapsed", missing);
        }
        Serial hold = isHeld ? known : holds.open();
        holds.add(hold, sequence);
        // The sequence keeps its bytes alive, but Compaction and Merging may move small spans out of these blobs.
        hold(
                hold,
                slices.stream().filter(slice -> slice.length() < SETTLED_BYTES).toList());
        return new Resolved(hold, slices);
    }

    /** The slices of a content that lie in blobs which this tablet has noted as lost, or which some others own. */
    public List<Slice.Stored> slicesThatMayBeLost(List<Span> spans, List<TabletId> ownersWithLosses) {
        List<Slice.Stored> lost = new ArrayList<>();
        long length = Span.totalLength(spans);
        for (long offset = 0; offset < length; ) {
            List<Slice> slices = new ArrayList<>();
            collect(spans, offset, length, slices);
            for (Slice slice : slices) {
                offset += slice.length();
                if (slice instanceof Slice.Stored stored
                        && mayBeLost(stored.blob().id(), ownersWithLosses)) {
                    lost.add(stored);
                }
            }
        }
        return lost;
    }

    /** Opens any number of pieces and extents, always with a hold. */
    Opened openAll(List<Span> spans) {
        List<Slice> slices = new ArrayList<>(spans.size());
        for (Span span : spans) {
            List<Slice> one = new ArrayList<>(1);
            collect(List.of(span), 0, span.length(), one);
            slices.addAll(one);
        }
        Serial hold = holds.open();
        hold(hold, slices);
        return new Opened(slices, null, hold);
    }

    private boolean mayBeLost(BlobId blob, List<TabletId> ownersWithLosses) {
        // The chunks of a sector may lie in the blobs of any tablet.
        return (Sectors.isSector(blob) && !ownersWithLosses.isEmpty())
                || (blob.tablet().equals(tablet.id())
                        ? Losses.has(rows, blob)
                        : ownersWithLosses.contains(blob.tablet()));
    }

    private void hold(Serial hold, List<Slice> slices) {
        for (Slice slice : slices) {
            if (slice instanceof Slice.Stored(BlobRef blob, int offset, int length)) {
                holds.add(hold, new Span.Extent(blob.id(), offset, length));
            }
        }
    }

    /** The range counts from the start of the first span, and may reach outside the spans. */
    private void collect(List<Span> spans, long from, long to, List<Slice> slices) {
        long start = 0;
        for (Span span : spans) {
            long first = Math.max(0, from - start);
            long end = Math.min(span.length(), to - start);
            if (first < end && slices.size() < SLICES_MAX) {
                switch (span) {
                    case Span.Piece piece -> slices.add(locate(piece).narrow((int) first, (int) (end - first)));
                    case Span.Extent extent ->
                        slices.add(new Slice.Stored(
                                Tags.locate(rows, extent.blob()), extent.offset() + (int) first, (int) (end - first)));
                    case Span.Sequence sequence -> collectPages(sequence, first, end, slices);
                }
            }
            start += span.length();
        }
    }

    private void collectPages(Span.Sequence sequence, long from, long to, List<Slice> slices) {
        for (long offset = from; offset < to && slices.size() < SLICES_MAX; ) {
            long wanted = offset;
            Pages.Page page = Pages.find(rows, sequence, wanted)
                    .filter(found -> found.start() <= wanted)
                    .orElseThrow(
                            () -> new StorageException(Fault.LOST, sequence + " lacks the page of offset " + wanted));
            collect(page.spans(), offset - page.start(), to - page.start(), slices);
            offset = page.end();
        }
    }

    private Slice locate(Span.Piece piece) {
        int length = (int) piece.length();
        Bytes fresh = piece.origin().equals(tablet.id()) ? tablet.fresh().find(piece.address(), length) : null;
        if (fresh != null) {
            return new Slice.InMemory(fresh);
        }
        MixedBlob mixed = signposts
                .find(rows, piece.origin(), piece.address())
                .orElseThrow(() -> new StorageException(Fault.LOST, piece + " is in no mixed blob"));
        int offset = mixed.offsetOf(new AddressRange(piece.address(), piece.address() + length));
        return new Slice.Stored(Tags.locate(rows, mixed.blob()), offset, length);
    }
}

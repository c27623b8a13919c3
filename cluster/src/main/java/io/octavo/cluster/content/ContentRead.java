package io.octavo.cluster.content;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;

/** A read of one snapshot that can open contents. A hold must be taken in the read that found the content. */
public final class ContentRead {
    private static final int SLICES_MAX = 64;

    private final Rows rows;
    private final Tablet tablet;
    private final Holds holds;

    ContentRead(Rows rows, Tablet tablet, Holds holds) {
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
        Serial hold = holds.open();
        hold(hold, slices);
        return new Opened(slices, null, hold);
    }

    /** The first slices of a range of an open sequence: at least one, and a bounded number. */
    public List<Slice> resolve(Serial hold, Span.Sequence sequence, long from, long to) {
        if (!holds.isOpen(hold)) {
            throw new StorageException(Fault.UNAVAILABLE, "the download's hold has lapsed");
        }
        List<Slice> slices = new ArrayList<>();
        collect(List.of(sequence), from, to, slices);
        // The sequence keeps its extents alive, but Compaction may move its pieces out of the blobs named here.
        hold(
                hold,
                slices.stream()
                        .filter(slice -> slice.length() <= ContentTablet.PIECE_BYTES_MAX)
                        .toList());
        return slices;
    }

    /** The slices of a content that lie in blobs which have been noted as lost. */
    public List<Slice.Stored> slicesInLostBlobs(List<Span> spans) {
        List<Slice.Stored> lost = new ArrayList<>();
        long length = Span.totalLength(spans);
        for (long offset = 0; offset < length; ) {
            List<Slice> slices = new ArrayList<>();
            collect(spans, offset, length, slices);
            for (Slice slice : slices) {
                offset += slice.length();
                if (slice instanceof Slice.Stored stored
                        && Losses.has(rows, stored.blob().id())) {
                    lost.add(stored);
                }
            }
        }
        return lost;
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
        MixedBlob mixed = MixedBlob.find(rows, piece.origin(), piece.address())
                .orElseThrow(() -> new StorageException(Fault.LOST, piece + " is in no mixed blob"));
        int offset = mixed.offsetOf(new AddressRange(piece.address(), piece.address() + length));
        return new Slice.Stored(Tags.locate(rows, mixed.blob()), offset, length);
    }
}

package io.octavo.cluster.content;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.ledger.Reservations;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.span.Markers;
import io.octavo.cluster.span.Pages;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.span.Tails;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A change of a tablet that can take over, join and discard contents. */
public final class ContentChange {
    /** A row names this many spans itself; more go into pages, which HEAD and LIST never read. */
    private static final int INLINE_SPANS_MAX = 4;

    private final Transaction rows;
    private final @Nullable Borrowing borrowing;
    private final BlobStore blobs;
    private final Runnable onHole;
    private final Runnable onTail;

    ContentChange(Transaction rows, @Nullable Borrowing borrowing, BlobStore blobs, Runnable onHole, Runnable onTail) {
        this.blobs = blobs;
        this.rows = rows;
        this.borrowing = borrowing;
        this.onHole = onHole;
        this.onTail = onTail;
    }

    public Transaction rows() {
        return rows;
    }

    /** While it is, a change must not add rows without bound: the room that is left is for deleting. */
    public boolean storeIsFull() {
        return blobs.roomForClients() == 0;
    }

    /** Returns the spans that the caller's row must keep. This uses up the reservation, so decide conditions first. */
    public List<Span> adopt(NewContent content) {
        return switch (content) {
            case NewContent.Small(Bytes bytes) ->
                bytes.isEmpty()
                        ? List.of()
                        : List.of(new Span.Piece(rows.tablet(), rows.addFresh(bytes), bytes.length()));
            case NewContent.InBlobs(Reservation reservation, List<Slice.Stored> slices) ->
                join(tag(reservation, slices));
        };
    }

    /** Makes one content of the spans of several, which give them up. */
    public List<Span> join(List<Span> spans) {
        return fitRow(spans) ? spans : List.of(Pages.write(rows, spans));
    }

    /** As {@link #join} of two contents, at a cost that does not depend on how often the first has been appended to. */
    public List<Span> append(List<Span> content, List<Span> more) {
        if (content.size() == 1 && content.getFirst() instanceof Span.Sequence sequence) {
            onTail.run();
            return List.of(Tails.extend(rows, sequence, more));
        }
        List<Span> both = Stream.concat(content.stream(), more.stream()).toList();
        // Merging looks only at sequences that have a tail.
        return content.isEmpty() || fitRow(both) ? join(both) : append(List.of(Pages.write(rows, content)), more);
    }

    /** Marks a content that no row keeps any more. The cost does not depend on its size. */
    public void discard(List<Span> spans) {
        for (Span span : spans) {
            Markers.add(rows, span);
            if (span instanceof Span.Piece) {
                onHole.run();
            }
        }
    }

    /**
     * Ends a reservation whose commit is not known to have happened. This change comes after any such commit or its
     * loans, or makes them impossible, so the blobs that have no tag now never will.
     */
    public void abandon(Position reservation, List<BlobRef> written) {
        Reservations.end(rows, reservation);
        for (BlobRef blob : written) {
            if (!Tags.isLive(rows, blob.id()) && !Sectors.isSpent(rows, blob.id())) {
                Tags.bury(rows, blob);
            }
        }
    }

    /** Returns an extent for each slice, which the caller's rows must keep. This uses up the reservation. */
    public List<Span> tag(Reservation reservation, List<Slice.Stored> slices) {
        if (borrowing != null) {
            borrowing.use(rows);
        }
        List<Span> extents = new ArrayList<>();
        for (Slice.Stored slice : slices) {
            BlobId blob = slice.blob().id();
            if (borrowing == null || blob.tablet().equals(rows.tablet())) {
                Tags.addOwn(rows, slice.blob());
            } else {
                Tags.add(rows, slice.blob());
            }
            extents.add(new Span.Extent(blob, slice.offset(), slice.length()));
        }
        if (reservation.tablet().equals(rows.tablet()) && !Reservations.end(rows, reservation.position())) {
            throw new StorageException(Fault.UNAVAILABLE, "the upload's reservation has lapsed");
        }
        return extents;
    }

    /** A reader resolves a sequence late and everything else at once, so a sequence never has siblings in a row. */
    private static boolean fitRow(List<Span> spans) {
        return spans.size() == 1
                || (spans.size() <= INLINE_SPANS_MAX && spans.stream().noneMatch(Span.Sequence.class::isInstance));
    }
}

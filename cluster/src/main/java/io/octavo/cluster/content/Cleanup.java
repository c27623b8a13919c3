package io.octavo.cluster.content;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.span.Markers;
import io.octavo.cluster.span.Pages;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Applies deletion markers: takes the tags off blobs, and unwinds sequences a page at a time.
 *
 * <p>A reader that found a content before its marker was written takes its hold inside that same read. So once the reads
 * that were running when the markers were listed have returned, a span that is not held never will be.
 *
 * <p>It rests while a child of the tablet has yet to take loans for what it has inherited.
 */
final class Cleanup {
    private static final int MARKERS_A_STEP = 128;

    private final ContentTablet contents;
    private final Tablet tablet;
    private final Holds holds;
    private final Progress progress;
    private Bytes from = Markers.FIRST;
    private boolean progressed;

    Cleanup(ContentTablet contents, Tablet tablet, Holds holds, Progress progress) {
        this.progress = progress;
        this.contents = contents;
        this.tablet = tablet;
        this.holds = holds;
    }

    CompletableFuture<Boolean> step() {
        List<Markers.Marker> markers =
                tablet.read(rows -> mustRest(rows) ? List.of() : Markers.list(rows, from, MARKERS_A_STEP));
        if (markers.isEmpty()) {
            boolean again = progressed;
            from = Markers.FIRST;
            progressed = false;
            progress.expect(0);
            return completedFuture(again);
        }
        if (progress.remaining() == 0) {
            progress.expect(tablet.read(Markers::count));
        }
        return tablet.olderReadsDone()
                .thenCompose(_ -> contents.change(change -> applyUnheld(change, markers)))
                .thenApply(last -> {
                    from = last.successor();
                    return true;
                });
    }

    /** Returns the key of the last marker that it looked at. It stops after one page, to keep the change short. */
    private Bytes applyUnheld(ContentChange change, List<Markers.Marker> markers) {
        if (mustRest(change.rows())) {
            return markers.getLast().key();
        }
        for (Markers.Marker marker : markers) {
            progress.advance(1);
            if (holds.isHeld(marker.span())) {
                continue;
            }
            if (marker.span() instanceof Span.Sequence sequence) {
                unwindPage(change, marker, sequence);
                return marker.key();
            }
            release(change, marker.span());
            change.rows().remove(marker.key());
        }
        return markers.getLast().key();
    }

    private void unwindPage(ContentChange change, Markers.Marker marker, Span.Sequence sequence) {
        Pages.Page page = Pages.find(change.rows(), sequence, 0)
                .orElseThrow(() -> new StorageException(Fault.LOST, sequence + " has no pages"));
        page.spans().forEach(span -> release(change, span));
        Pages.remove(change.rows(), sequence.id(), page);
        if (page.end() == sequence.length()) {
            change.rows().remove(marker.key());
        }
        progressed = true;
    }

    private static boolean mustRest(Rows rows) {
        return Split.of(rows).filter(Split::pinsTags).isPresent();
    }

    /** A download that began before an append put an extent into a sequence holds that extent, and not the sequence. */
    private void release(ContentChange change, Span span) {
        if (span instanceof Span.Extent extent && !holds.isHeld(extent)) {
            Tags.remove(change.rows(), extent.blob());
        } else {
            change.discard(List.of(span));
        }
    }
}

package io.octavo.cluster.content;

import io.octavo.cluster.span.Pages;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.span.Tails;
import io.octavo.cluster.tablet.Serial;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One step of moving a sequence's tail into its pages, in which a run of small spans becomes one. Every byte keeps its
 * offset, so neither the row that owns the sequence nor a reader notices.
 *
 * @param page the last page of the sequence
 * @param tail the entries that follow it and that this step moves
 * @param runStart from here to the end, the spans of both are to become one
 */
record Merge(Serial sequence, Pages.Page page, List<Tails.Entry> tail, int runStart) {
    /** A span of at least this share of a full blob reads about as fast, and is never rewritten. */
    static final int LARGE_SHARE_INVERSE = 4;

    private static final int TAIL_SPANS_MAX = 2048;

    /**
     * While a run can still grow, it leaves out a span that is more than this many times as long as all that follows. So a
     * byte is rewritten a logarithmic number of times, and a logarithmic number of spans stays small.
     */
    private static final int GROWTH = 4;

    /** The spans from one index up to another. It is empty, or has at least two. */
    record Run(int start, int end) {}

    /** Empty if Cleanup has taken that entry meanwhile. */
    static Optional<Merge> plan(Rows rows, Tails.Entry oldest, int blobBytes) {
        Pages.Page page = Pages.endingAt(rows, oldest.sequence(), oldest.start());
        List<Tails.Entry> tail = Tails.list(rows, oldest.sequence(), oldest.start(), TAIL_SPANS_MAX);
        if (tail.isEmpty() || !tail.getFirst().equals(oldest)) {
            return Optional.empty();
        }
        int paged = page.spans().size();
        Run run = choose(concat(page, tail), paged, blobBytes);
        return Optional.of(new Merge(oldest.sequence(), page, tail.subList(0, run.end - paged), run.start));
    }

    /** The first run worth rewriting. It ends no earlier than the spans that are in pages do. */
    static Run choose(List<Span> spans, int paged, int blobBytes) {
        int start = paged;
        long bytes = 0;
        while (start > 0 && fits(spans.get(start - 1), bytes, blobBytes)) {
            bytes += spans.get(--start).length();
        }
        for (int next = paged; next < spans.size(); next++) {
            if (fits(spans.get(next), bytes, blobBytes)) {
                bytes += spans.get(next).length();
            } else if (next - start > 1) {
                return new Run(start, next);
            } else {
                start = next + 1;
                bytes = 0;
            }
        }
        for (; start < spans.size(); start++) {
            long length = spans.get(start).length();
            bytes -= length;
            if (length <= GROWTH * bytes) {
                break;
            }
        }
        return new Run(start, spans.size());
    }

    List<Span> run() {
        List<Span> spans = concat(page, tail);
        return spans.subList(runStart, spans.size());
    }

    /** For a run that cannot be rewritten. One that lies in the page alone would otherwise be chosen for ever. */
    Merge movingAtLeast(Tails.Entry oldest) {
        return tail.isEmpty() ? new Merge(sequence, page, List.of(oldest), runStart) : this;
    }

    /** False once Cleanup has taken any of it. */
    boolean stillApplies(Rows rows) {
        return Pages.endingAt(rows, sequence, page.end()).equals(page)
                && Tails.list(rows, sequence, page.end(), tail.size()).equals(tail);
    }

    /** Puts a span with the same bytes in the place of the run or, with none, leaves the run as it is. */
    void apply(ContentChange change, List<Span> merged) {
        List<Span> spans = new ArrayList<>(concat(page, tail));
        if (!merged.isEmpty()) {
            change.discard(run());
            spans.subList(runStart, spans.size()).clear();
            spans.addAll(merged);
        }
        Pages.remove(change.rows(), sequence, page);
        Tails.remove(
                change.rows(),
                sequence,
                page.end(),
                tail.stream().map(Tails.Entry::span).toList());
        Pages.write(change.rows(), sequence, page.start(), spans);
    }

    /** An append makes a piece or a whole blob. Any other span shares its bytes, which a rewrite would store twice. */
    private static boolean fits(Span span, long runBytes, int blobBytes) {
        return (span instanceof Span.Piece
                        || (span instanceof Span.Extent extent
                                && extent.offset() == 0
                                && extent.length() == extent.blob().size()))
                && span.length() < blobBytes / LARGE_SHARE_INVERSE
                && runBytes + span.length() <= blobBytes;
    }

    private static List<Span> concat(Pages.Page page, List<Tails.Entry> tail) {
        return Stream.concat(page.spans().stream(), tail.stream().map(Tails.Entry::span))
                .toList();
    }
}

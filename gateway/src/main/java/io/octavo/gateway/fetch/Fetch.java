package io.octavo.gateway.fetch;

import io.octavo.cluster.bao.ProofReader.Group;
import io.octavo.gateway.fetch.Ranges.Range;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One run of a download: fetches what the record lacks, in pieces over several connections, and keeps the record. */
final class Fetch {
    static final int PIECE_BYTES = 32 << 20;

    private static final Duration RECORD_INTERVAL = Duration.ofSeconds(1);

    private final ProvenObject object;
    private final Destination destination;
    private final long size;
    private final Ranges written = new Ranges();
    private final CompletableFuture<Boolean> outcome = new CompletableFuture<>();
    private long unclaimed;

    /** Goes on from the destination's record if that is of the same hash, and otherwise starts afresh. */
    Fetch(ProvenObject object, Destination destination) throws IOException, InterruptedException {
        this.object = object;
        this.destination = destination;
        Optional<ResumeRecord> earlier =
                destination.record().filter(record -> record.hash().equals(object.hash()));
        if (earlier.isPresent()) {
            size = earlier.get().size();
            earlier.get().verified().forEach(written::add);
        } else {
            Group last = object.lastGroup();
            size = last.offset() + last.bytes().length();
            destination.restart(size);
            keep(last);
        }
    }

    long size() {
        return size;
    }

    synchronized long verifiedBytes() {
        return written.bytes();
    }

    /** Returns when all is verified and synced. After a failure, the record has what was gained. */
    void run(int connections, LongConsumer progress) throws IOException, InterruptedException {
        AtomicInteger running = new AtomicInteger(connections);
        for (int n = 0; n < connections; n++) {
            Thread.startVirtualThread(() -> work(running));
        }
        try {
            while (!hasEnded()) {
                record();
                progress.accept(verifiedBytes());
            }
            record();
        } catch (ExecutionException failure) {
            record();
            throw failure.getCause() instanceof IOException cause ? cause : new IOException(failure.getCause());
        } finally {
            outcome.cancel(false);
        }
    }

    private boolean hasEnded() throws ExecutionException, InterruptedException {
        try {
            return outcome.get(RECORD_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException _) {
            return false;
        }
    }

    /** The ranges are taken before the sync, so the record never names a byte that a power cut could take back. */
    private void record() throws IOException {
        List<Range> ranges;
        synchronized (this) {
            ranges = written.list();
        }
        destination.sync();
        destination.save(new ResumeRecord(object.hash(), size, ranges));
    }

    private void work(AtomicInteger running) {
        try {
            for (Range piece = claim(); piece != null; piece = claim()) {
                object.read(piece, this::keep);
            }
            if (running.decrementAndGet() == 0) {
                outcome.complete(true);
            }
        } catch (UncheckedIOException failure) {
            outcome.completeExceptionally(failure.getCause());
        } catch (IOException | InterruptedException | RuntimeException failure) {
            outcome.completeExceptionally(failure);
        }
    }

    private synchronized @Nullable Range claim() {
        Range gap = written.gap(unclaimed, size);
        if (gap == null) {
            return null;
        }
        unclaimed = Math.min(gap.to(), gap.from() + PIECE_BYTES);
        return new Range(gap.from(), unclaimed);
    }

    /** A failure here is unchecked, so that it is not taken for the connection's and tried again. */
    private void keep(Group group) {
        if (outcome.isDone()) {
            throw new CancellationException("the download has ended");
        }
        try {
            destination.write(group.offset(), group.bytes());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        synchronized (this) {
            written.add(new Range(group.offset(), group.offset() + group.bytes().length()));
        }
    }
}

package io.octavo.cluster.client;

import io.octavo.cluster.dedup.ChunkReader;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.tablet.Serial;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;

/** Puts the ranges of packs in the place of each slice of a sector, and holds those packs while they are being read. */
final class Unfolding implements Iterator<Slice>, AutoCloseable {
    private final DataPath path;
    private final Iterator<Slice> slices;

    /** Those of the latest sectors, the oldest first. */
    private final Queue<List<Serial>> holds = new ArrayDeque<>();

    private Iterator<Slice.Stored> unfolded = Collections.emptyIterator();

    Unfolding(DataPath path, Iterator<Slice> slices) {
        this.path = path;
        this.slices = slices;
    }

    @Override
    public boolean hasNext() {
        return unfolded.hasNext() || slices.hasNext();
    }

    @Override
    public Slice next() {
        if (unfolded.hasNext()) {
            return unfolded.next();
        }
        Slice slice = slices.next();
        if (!(slice instanceof Slice.Stored stored
                && Sectors.isSector(stored.blob().id()))) {
            return slice;
        }
        // Each sector gives at least one slice, so no older one is still being read.
        releaseAllBut(ReadAhead.READS_MAX);
        ChunkReader.Unfolded sector = path.scheduler().await(path.chunkReader().unfold(stored));
        holds.add(sector.holds());
        path.renewals().holds.addAll(sector.holds());
        unfolded = sector.slices().iterator();
        return unfolded.next();
    }

    @Override
    public void close() {
        releaseAllBut(0);
    }

    private void releaseAllBut(int sectors) {
        while (holds.size() > sectors) {
            holds.remove().forEach(path.renewals()::release);
        }
    }
}

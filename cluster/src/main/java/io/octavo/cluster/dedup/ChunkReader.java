package io.octavo.cluster.dedup;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.chunk.Sector;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.tablet.Serial;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Finds the bytes that a slice of a sector stands for. For any thread. */
public final class ChunkReader {
    /** About 10 MiB of memory, for 8 GiB of objects. */
    private static final int SECTORS_CACHED = 1024;

    private final ChunkIndex index;
    private final BlobStore blobs;
    private final Scheduler scheduler;

    /** The least recently used first. A sector never changes, and its id is never reused. */
    private final LinkedHashMap<BlobId, Sector> cache = new LinkedHashMap<>(16, 0.75f, true);

    /** Ranges of packs, in order, and the holds that keep those until the caller releases them. */
    public record Unfolded(List<Slice.Stored> slices, List<Serial> holds) {}

    public ChunkReader(ChunkIndex index, BlobStore blobs, Scheduler scheduler) {
        this.index = index;
        this.blobs = blobs;
        this.scheduler = scheduler;
    }

    public CompletableFuture<Sector> sector(BlobRef blob) {
        Sector cached = recall(blob.id());
        return cached != null
                ? completedFuture(cached)
                : blobs.get(blob, 0, blob.id().size())
                        .thenApplyAsync(bytes -> remember(blob.id(), Sector.decode(Bytes.concat(bytes))), scheduler);
    }

    /** The caller holds the sector, and that keeps its chunks. The holds of a call that fails lapse. */
    public CompletableFuture<Unfolded> unfold(Slice.Stored slice) {
        return sector(slice.blob()).thenCompose(sector -> {
            List<Sector.Cut> cuts = sector.cutsOf(slice);
            return index.locate(
                            sector.bucket(),
                            cuts.stream().map(Sector.Cut::chunk).toList(),
                            true)
                    .thenApply(located -> new Unfolded(join(cuts, located), located.holds()));
        });
    }

    /** For a caller that holds nothing, and so does not get the chunks that have been freed meanwhile. */
    public CompletableFuture<Collection<Slice.Stored>> placesOf(Sector sector) {
        return index.locate(sector.bucket(), sector.chunks(), false)
                .thenApply(located -> located.places().values());
    }

    /** Neighbours in a pack become one slice, and so one read. */
    private static List<Slice.Stored> join(List<Sector.Cut> cuts, ChunkIndex.Located located) {
        List<Slice.Stored> slices = new ArrayList<>();
        for (Sector.Cut cut : cuts) {
            Slice.Stored next = located.placeOf(cut.chunk().hash()).narrow(cut.offset(), cut.length());
            Slice.Stored last = slices.isEmpty() ? null : slices.getLast();
            if (last != null && last.blob().equals(next.blob()) && last.offset() + last.length() == next.offset()) {
                slices.set(
                        slices.size() - 1, new Slice.Stored(last.blob(), last.offset(), last.length() + next.length()));
            } else {
                slices.add(next);
            }
        }
        return slices;
    }

    private synchronized @Nullable Sector recall(BlobId id) {
        return cache.get(id);
    }

    private synchronized Sector remember(BlobId id, Sector sector) {
        cache.put(id, sector);
        if (cache.size() > SECTORS_CACHED) {
            cache.pollFirstEntry();
        }
        return sector;
    }
}

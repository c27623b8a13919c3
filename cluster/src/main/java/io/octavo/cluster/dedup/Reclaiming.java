package io.octavo.cluster.dedup;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Scheduler;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** The routines by which a tablet gives the space of chunks back. Without chunks, each reads one empty table now and then. */
public final class Reclaiming {
    private Reclaiming() {}

    public static List<Routine> routines(
            ContentTablet contents, TabletLink link, BlobStore blobs, Background background, Duration pause) {
        Tablet tablet = contents.tablet();
        Scheduler scheduler = background.scheduler();
        ChunkWriter chunks = new ChunkWriter(new ChunkIndex(link, scheduler), blobs, scheduler);
        BiFunction<String, Supplier<CompletableFuture<Boolean>>, Routine> routine = (work, step) -> background.routine(
                work + " of tablet " + tablet.id(), pause, background.progress(Progress.Unit.ITEMS), step);
        return List.of(
                routine.apply("Releasing the chunks", new SectorRelease(tablet, chunks)::step),
                routine.apply("Auditing the claims", new ClaimAudit(tablet, chunks.index(), scheduler)::step),
                routine.apply("Repacking", new Repacking(contents, chunks, pause.multipliedBy(2))::step));
    }
}

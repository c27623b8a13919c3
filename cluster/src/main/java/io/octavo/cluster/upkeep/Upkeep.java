package io.octavo.cluster.upkeep;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.healing.Healer;
import io.octavo.cluster.healing.Mender;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Starts and stops the routines that look after a store. */
public final class Upkeep {
    private final Scrub scrub;
    private final List<Routine> routines;

    /** The function gives the same owner for as long as a tablet's generation runs, and throws while none does. */
    public Upkeep(
            Coordinator coordinator,
            Function<TabletId, BlobOwner> owners,
            Background background,
            Duration scrubInterval) {
        Mender mender = new Mender(coordinator.membership(), coordinator.groups(), owners, background);
        scrub = new Scrub(coordinator, mender, background, scrubInterval);
        routines = List.of(
                coordinator.steward().routine(),
                new Healer(coordinator.membership(), coordinator.groups(), owners, background).routine(),
                mender.routine(),
                scrub.routine(),
                new SegmentCompaction(coordinator.disks(), background).routine());
    }

    public void start() {
        routines.forEach(Routine::start);
    }

    public Scrub scrub() {
        return scrub;
    }

    public CompletableFuture<?> stop() {
        return Futures.all(routines.stream().map(Routine::stop).toList());
    }
}

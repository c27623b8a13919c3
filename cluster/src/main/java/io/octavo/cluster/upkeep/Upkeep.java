package io.octavo.cluster.upkeep;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.healing.Healer;
import io.octavo.cluster.healing.Mender;
import io.octavo.cluster.healing.Owners;
import io.octavo.storage.async.Futures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Starts and stops the routines that look after a store. */
public final class Upkeep {
    private final Scrub scrub;
    private final List<Routine> routines = new ArrayList<>();

    public Upkeep(Coordinator coordinator, Owners owners, Background background, Duration scrubInterval) {
        Mender mender = new Mender(coordinator.membership(), coordinator.groups(), owners, background);
        scrub = new Scrub(coordinator, mender, background, scrubInterval);
        routines.addAll(coordinator.routines());
        routines.add(new Healer(coordinator.membership(), coordinator.groups(), owners, background).routine());
        routines.add(mender.routine());
        routines.add(scrub.routine());
        routines.add(new SegmentCompaction(coordinator.disks(), background).routine());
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

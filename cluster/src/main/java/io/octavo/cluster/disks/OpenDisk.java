package io.octavo.cluster.disks;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.group.GroupDirectory.Room;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.disk.Disk;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Slot;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One opening of a disk: its label, and its slots as members of their groups. It ends when the disk leaves service. */
public final class OpenDisk implements ServingDisk {
    /** How long a new slot is kept for a map that is to name it. One that is dropped too soon is rebuilt. */
    private static final Duration EXPECTED_FOR = Duration.ofMinutes(1);
    /** A slot that is being brought into line with the map, or has been. */
    private static final class Enlistment {
        final VDiskId id;
        final CompletableFuture<Void> ready;
        final VDisk handle;
        /** Whether an earlier try has failed, so that nobody should wait for this one. */
        final boolean retry;

        @Nullable
        Doubt healedUnder;

        Enlistment(VDiskId id, CompletableFuture<Void> ready, VDisk disk, boolean retry) {
            this.id = id;
            this.ready = ready;
            this.handle = new PendingVDisk(ready, disk);
            this.retry = retry;
        }

        boolean isUsable() {
            return !ready.isCompletedExceptionally() && (ready.isDone() || !retry);
        }
    }

    private final Folder folder;
    private final Disk disk;
    private final String device;
    private final UnaryOperator<VDisk> route;
    private final LabelWriter label;
    private final Map<Integer, Enlistment> enlisted = new HashMap<>();

    private final Map<Integer, Long> expectedSinceNanos = new HashMap<>();
    private final Scheduler scheduler;
    private final long opening;

    OpenDisk(Folder folder, Disk disk, String device, UnaryOperator<VDisk> route, Scheduler scheduler, long opening) {
        this.scheduler = scheduler;
        this.opening = opening;
        this.route = route;
        this.folder = folder;
        this.disk = disk;
        this.device = device;
        label = new LabelWriter(folder::write);
    }

    public Folder folder() {
        return folder;
    }

    public Disk disk() {
        return disk;
    }

    public String device() {
        return device;
    }

    public LabelWriter label() {
        return label;
    }

    /** Drawn at random, to tell this opening from all others. */
    public long opening() {
        return opening;
    }

    @Override
    public Doubt doubt() {
        return disk.doubt();
    }

    @Override
    public Room room() {
        return new Room(disk.freeBytes(), disk.freeBytesForUpkeep(), disk.freeBytesForChanges());
    }

    @Override
    public List<Slot> slots() {
        return disk.slots();
    }

    /** The slots that cannot be brought into line with the map. */
    public synchronized List<Integer> unusableSlots() {
        return enlisted.keySet().stream()
                .filter(slot -> !requireNonNull(enlisted.get(slot)).isUsable())
                .toList();
    }

    @Override
    public synchronized CompletableFuture<Void> create(int slot, VDiskId id, boolean rebuilding) {
        expectedSinceNanos.put(slot, scheduler.nanoTime());
        return disk.create(slot, id, rebuilding);
    }

    @Override
    public synchronized @Nullable VDisk member(int slot, VDiskId id, List<Marks.Fence> fences) {
        Enlistment known = enlisted.get(slot);
        if (known == null || !known.id.equals(id) || known.ready.isCompletedExceptionally()) {
            CompletableFuture<?> earlier = known == null ? Futures.done() : known.ready.handle((_, _) -> id);
            CompletableFuture<Void> ready =
                    earlier.thenCompose(_ -> align(slot, id)).thenCompose(_ -> fence(slot, id, fences));
            known = new Enlistment(id, ready, route.apply(disk.vdisk(slot, id)), known != null && known.id.equals(id));
            enlisted.put(slot, known);
        }
        return known.isUsable() ? known.handle : null;
    }

    @Override
    public synchronized CompletableFuture<Void> markHealed(
            int slot, VDisk member, Doubt doubt, List<Marks.Fence> fences) {
        Enlistment known = enlisted.get(slot);
        if (known == null || !known.handle.equals(member) || isWhole(slot, known.id)) {
            return Futures.done();
        }
        return fence(slot, known.id, fences)
                .thenCompose(_ -> disk.markRebuilt(slot, known.id))
                .thenRun(() -> {
                    synchronized (this) {
                        known.healedUnder = doubt;
                    }
                });
    }

    /** Drops the slots that are not wanted, and ends the disk's doubt once all others have been healed of it. */
    public synchronized CompletableFuture<?> tidy(Set<Integer> wanted) {
        long now = scheduler.nanoTime();
        expectedSinceNanos
                .entrySet()
                .removeIf(slot -> wanted.contains(slot.getKey()) || now - slot.getValue() > EXPECTED_FOR.toNanos());
        enlisted.keySet().removeIf(slot -> !wanted.contains(slot) && !expectedSinceNanos.containsKey(slot));
        List<Integer> held = disk.slots().stream()
                .map(Slot::number)
                .filter(slot -> !expectedSinceNanos.containsKey(slot))
                .toList();
        Doubt doubt = disk.doubt();
        boolean healed = held.stream()
                .allMatch(slot ->
                        enlisted.containsKey(slot) && doubt.equals(requireNonNull(enlisted.get(slot)).healedUnder));
        return doubt.any() && healed
                ? disk.clearDoubt(doubt)
                : Futures.inTurn(
                        held.stream().filter(slot -> !wanted.contains(slot)).toList(), disk::drop);
    }

    private CompletableFuture<Void> align(int slot, VDiskId id) {
        if (holding(slot, id).isPresent()) {
            return disk.raiseGeneration(slot, id.groupGeneration());
        }
        return disk.drop(slot).thenCompose(_ -> disk.create(slot, id, true));
    }

    private CompletableFuture<Void> fence(int slot, VDiskId id, List<Marks.Fence> fences) {
        return Futures.inTurn(
                fences,
                fence -> route.apply(disk.vdisk(slot, id))
                        .fence(fence)
                        .exceptionallyCompose(failure ->
                                Fault.FENCED.isOf(failure) ? Futures.done() : CompletableFuture.failedFuture(failure)));
    }
}

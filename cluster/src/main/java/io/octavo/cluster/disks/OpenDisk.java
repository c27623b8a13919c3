package io.octavo.cluster.disks;

import static java.util.Objects.requireNonNull;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.disk.Disk;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Slot;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One opening of a disk: its label, and its slots as members of their groups. It ends when the disk leaves service. */
public final class OpenDisk {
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

    OpenDisk(Folder folder, Disk disk, String device, UnaryOperator<VDisk> route) {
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

    /**
     * A slot as the member that the map says it is: in that generation, and with those fences. If it is not there, the
     * disk has lost it, and it starts empty and as being rebuilt. Null if the disk cannot make it so.
     */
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

    /** The same for a donor, which is of no use once it has been lost. */
    public @Nullable VDisk donor(int slot, VDiskId id) {
        return holding(slot, id).isPresent() ? member(slot, id, List.of()) : null;
    }

    /** Whether a slot has all that its member acknowledged, as far as anything has shown. */
    public boolean isWhole(int slot, VDiskId id) {
        return !disk.doubt().any()
                && holding(slot, id).filter(held -> !held.rebuilding()).isPresent();
    }

    /** Notes that a member has been given all that it lacked, by a sweep that began under this doubt. */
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
        enlisted.keySet().retainAll(wanted);
        List<Integer> held = disk.slots().stream().map(Slot::number).toList();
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

    /** The slot, if it holds this member in whichever generation. */
    private Optional<Slot> holding(int slot, VDiskId id) {
        return disk.slots().stream()
                .filter(held -> held.number() == slot
                        && held.inGeneration(id.groupGeneration()).id().equals(id))
                .findFirst();
    }
}

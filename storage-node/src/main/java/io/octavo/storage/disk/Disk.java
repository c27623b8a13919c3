package io.octavo.storage.disk;

import static java.util.Objects.requireNonNull;

import io.octavo.storage.async.BoundedExecutor;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.engine.Address;
import io.octavo.storage.engine.CompactionStep;
import io.octavo.storage.engine.Engine;
import io.octavo.storage.engine.ScrubStep;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Slot;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;

/**
 * An open disk. No method blocks or throws; futures behave as those of a {@link VDisk} do, and changes are ordered with
 * those of its VDisks. The disk does not probe, scrub or compact by itself: its owner decides when.
 */
public final class Disk {
    private final Engine engine;
    private final Service service;
    private final DiskWriter writer;
    private final DiskReaders readers;

    Disk(String name, Engine engine, Scheduler scheduler, DiskOptions options) {
        this.engine = engine;
        service = new Service(name);
        writer = new DiskWriter(engine, service, scheduler, options);
        readers = new DiskReaders(engine.indexes(), writer, service, new BoundedExecutor(scheduler, options.readers()));
    }

    /** The slots that hold a VDisk, in order. */
    public List<Slot> slots() {
        return engine.ledger().roster().slots();
    }

    /**
     * A handle that works while the slot holds exactly this id. It fails with {@link Fault#STALE_GROUP} if the slot is in
     * a later generation, and with {@link Fault#UNAVAILABLE} if it holds anything else.
     */
    public VDisk vdisk(int slot, VDiskId id) {
        return new LocalVDisk(new Address(slot, id), engine, writer, readers);
    }

    /**
     * Creates an empty VDisk in a free slot. If the slot holds this id already, nothing changes.
     *
     * @param rebuilding whether it replaces one that may have held parts; it then calls no part absent until it is
     *     marked as rebuilt
     */
    public CompletableFuture<Void> create(int slot, VDiskId id, boolean rebuilding) {
        return writer.inOrder(() -> engine.committer().create(slot, id, rebuilding));
    }

    public CompletableFuture<Void> markRebuilt(int slot, VDiskId id) {
        return writer.inOrder(() -> engine.committer().markRebuilt(new Address(slot, id)));
    }

    /** Moves a slot to a later generation of its group. The same one again changes nothing; an older one is stale. */
    public CompletableFuture<Void> raiseGeneration(int slot, int groupGeneration) {
        return writer.inOrder(() -> engine.committer().raiseGeneration(slot, groupGeneration));
    }

    /** Frees a slot. Its parts, fences and barriers become garbage. */
    public CompletableFuture<Void> drop(int slot) {
        return writer.inOrder(() -> engine.committer().drop(slot));
    }

    /**
     * Ends the doubt, once every VDisk has been given the parts, fences and barriers that it lacked.
     *
     * @param healed the doubt in the status from before that work began
     * @return false, with the doubt left standing, if more has been lost since
     */
    public CompletableFuture<Boolean> clearDoubt(Doubt healed) {
        AtomicBoolean cleared = new AtomicBoolean();
        return writer.inOrder(() -> cleared.set(engine.committer().clearDoubt(healed)))
                .thenApply(_ -> cleared.get());
    }

    public DiskStatus status() {
        return new DiskStatus(
                service.outage(),
                engine.ledger().roster().doubt(),
                engine.space().capacityBytes(),
                engine.ledger().usedBytes(),
                engine.compactor().garbageBytes(),
                freeBytes());
    }

    public boolean inService() {
        return service.outage() == null;
    }

    public Doubt doubt() {
        return engine.ledger().roster().doubt();
    }

    /** How much more it should be given by clients. Puts are taken for a while beyond that, for the store's own work. */
    public long freeBytes() {
        return engine.space().roomForClients();
    }

    /** How much more data it takes from the store's own work. */
    public long freeBytesForUpkeep() {
        return engine.space().roomFor(Channel.DATA);
    }

    /** How much more the changes of clients, deletes among them, should add to the journals on it. */
    public long freeBytesForChanges() {
        return engine.space().roomForChanges();
    }

    /** How many damaged parts reads have met before any scrub did, since the disk was opened. */
    public int damageMetByReads() {
        return engine.compactor().condemnedByReads();
    }

    /** The size of the segments that are worth compacting. */
    public long compactionDueBytes() {
        return engine.compactor().dueBytes();
    }

    /** What a scrub from this bookmark has before it. */
    public ScrubStep.Extent scrubExtent(ScrubStep.Bookmark from) {
        return engine.scrubber().extent(from);
    }

    /** Refuses the puts that are waiting, so that a disk which hangs does not keep their bytes in memory. */
    public void shedPuts() {
        writer.shedPuts();
    }

    /** Completes when the writer has come to it. */
    public CompletableFuture<Void> ping() {
        return writer.submit(new Change.Task(() -> {}, true, new CompletableFuture<>()));
    }

    /** Takes the disk out of service, and fails, if its folder has been emptied or replaced. Costs a few system calls. */
    public CompletableFuture<DiskStatus> probe() {
        return readers.submit(() -> {
            try {
                engine.probe();
                return status();
            } catch (IOException gone) {
                throw service.fail(gone);
            }
        });
    }

    /** Verifies up to 4 MiB of blocks. Putting a damaged part again repairs it. */
    public CompletableFuture<ScrubStep> scrub(ScrubStep.Bookmark from) {
        return readers.submit(() -> engine.scrubber().step(from));
    }

    /** Takes one step towards reclaiming space, behind the writes that are waiting. */
    public CompletableFuture<CompactionStep> compact() {
        AtomicReference<CompactionStep> done = new AtomicReference<>(CompactionStep.IDLE);
        Change.Work step = () -> done.set(engine.compactor().step());
        return writer.submit(new Change.Task(step, true, new CompletableFuture<>()))
                .thenApply(_ -> requireNonNull(done.get()))
                .thenCompose(taken -> engine.hasRemovedSegments()
                        ? readers.submit(() -> deleteRemovedSegments(taken))
                        : CompletableFuture.completedFuture(taken));
    }

    private CompactionStep deleteRemovedSegments(CompactionStep step) {
        try {
            engine.deleteRemovedSegments();
            return step;
        } catch (IOException failure) {
            throw service.fail(failure);
        }
    }

    /** Finishes the changes that are waiting, and leaves service. The folder stays locked. */
    public CompletableFuture<Void> close() {
        return writer.close();
    }

    boolean isClosed() {
        return writer.isClosed();
    }

    void fail(IOException cause) {
        var _ = service.fail(cause);
    }
}

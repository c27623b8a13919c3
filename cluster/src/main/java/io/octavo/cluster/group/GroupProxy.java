package io.octavo.cluster.group;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.erasure.Codec;
import io.octavo.cluster.erasure.Stripe;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.VDisk;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** The {@link BlobStore} over the groups of a directory. It has no threads: disks and the scheduler drive it. */
public final class GroupProxy implements BlobStore {
    private static final int STALE_RETRIES_MAX = 5;
    private static final Duration STALE_RETRY_DELAY = Duration.ofMillis(100);

    private final GroupDirectory directory;
    private final Codec codec;
    private final Scheduler scheduler;
    private final RandomGenerator random;
    private final Map<GroupId, Group> groups = new ConcurrentHashMap<>();

    public GroupProxy(GroupDirectory directory, Codec codec, Scheduler scheduler, RandomGenerator random) {
        this.directory = directory;
        this.codec = codec;
        this.scheduler = scheduler;
        this.random = random;
    }

    /** Picks at random among the groups that can take a write now, if there are any. */
    @Override
    public GroupId chooseGroup() {
        List<GroupView> all = directory.writableGroups();
        int start;
        synchronized (random) {
            start = random.nextInt(all.size());
        }
        for (int tried = 0; tried < all.size(); tried++) {
            GroupView view = all.get((start + tried) % all.size());
            if (Quorum.tolerates(view.species(), view.down())) {
                return view.id();
            }
        }
        return all.get(start).id();
    }

    @Override
    public CompletableFuture<Void> put(BlobRef blob, Bytes data) {
        BlobId id = blob.id();
        if (data.length() != id.size() || id.part() != 0) {
            return failedFuture(
                    new IllegalArgumentException(id + " does not name a blob of " + data.length() + " bytes"));
        }
        return inGroup(
                blob.group(),
                group -> new BlobWrite(
                                group,
                                id,
                                codec.split(group.species(), data),
                                id.position().generation(),
                                Cells.NONE)
                        .acknowledged());
    }

    @Override
    public CompletableFuture<List<Bytes>> get(BlobRef blob, int offset, int length) {
        BlobId id = blob.id();
        if (offset < 0 || length < 0 || length > id.size() - offset) {
            return failedFuture(new IllegalArgumentException("%s has no %d bytes at %d".formatted(id, length, offset)));
        }
        if (length == 0) {
            return completedFuture(List.of());
        }
        return inGroup(blob.group(), group -> {
            Stripe stripe = new Stripe(group.species(), id.size());
            List<ReadRange> pieces = new ReadRange(stripe, offset, length, id.crcMode() == CrcMode.WHOLE_PART).pieces();
            CompletableFuture<List<Bytes>> head = new BlobRead(group, codec, id, pieces.getFirst()).run();
            return pieces.size() == 1
                    ? head
                    : head.thenCombine(
                            new BlobRead(group, codec, id, pieces.getLast()).run(),
                            (first, second) -> List.of(first.getFirst(), second.getFirst()));
        });
    }

    @Override
    public CompletableFuture<List<BlobId>> discover(GroupId id, Marks.Fence fence) {
        return inGroup(id, group -> JournalScan.discover(group, fence));
    }

    @Override
    public CompletableFuture<Optional<Bytes>> recover(BlobRef blob, Marks.Fence fence) {
        return inGroup(blob.group(), group -> new TailRecovery(group, codec, blob.id(), fence).run());
    }

    @Override
    public CompletableFuture<Void> raise(GroupId id, Marks.Barrier barrier) {
        return onAllDisks(id, "raise a barrier of tablet " + barrier.tablet(), disk -> disk.raise(barrier));
    }

    @Override
    public CompletableFuture<Void> delete(GroupId id, List<BlobId> blobs) {
        List<BlobId> whole = blobs.stream().map(BlobId::whole).toList();
        return onAllDisks(id, "delete " + whole.size() + " blobs", disk -> disk.delete(whole));
    }

    /** Whether a blob that this proxy has written or read lacks a part at home, other than a copy on its way. */
    public boolean hasStrays(GroupId id) {
        Group group = groups.get(id);
        return group != null && group.strays().areOverdue();
    }

    /** Whether every blob that this proxy has acknowledged has all its parts at home, with none on its way. */
    public boolean isSettled(GroupId id) {
        Group group = groups.get(id);
        return group == null || group.strays().areSettled();
    }

    private CompletableFuture<Void> onAllDisks(
            GroupId id, String task, Function<VDisk, CompletableFuture<Void>> change) {
        return inGroup(id, group -> Poll.ofAll(group, task, change, _ -> true).thenAccept(_ -> {}));
    }

    private <T> CompletableFuture<T> inGroup(GroupId id, Function<Group, CompletableFuture<T>> operation) {
        return inGroup(id, operation, STALE_RETRIES_MAX);
    }

    /** When the group has moved on, the operation starts afresh: votes of two generations are never added. */
    private <T> CompletableFuture<T> inGroup(GroupId id, Function<Group, CompletableFuture<T>> operation, int retries) {
        return Futures.attempt(() -> operation.apply(current(id))).exceptionallyCompose(wrapped -> {
            Throwable failure = Futures.cause(wrapped);
            if (!(failure instanceof StorageException refusal) || refusal.fault() != Fault.STALE_GROUP) {
                return failedFuture(failure);
            }
            if (retries == 0) {
                return failedFuture(new StorageException(
                        Fault.UNAVAILABLE,
                        "Group " + id + " has changed, and its new disks are not known yet",
                        failure));
            }
            return scheduler.sleep(STALE_RETRY_DELAY).thenCompose(_ -> inGroup(id, operation, retries - 1));
        });
    }

    private Group current(GroupId id) {
        GroupView view = directory.group(id);
        if (view == null) {
            throw new StorageException(Fault.UNAVAILABLE, "The cluster map has no group " + id);
        }
        Group known = groups.get(id);
        if (known != null && known.view().equals(view)) {
            return known;
        }
        int size = view.members().size();
        return groups.compute(
                id,
                (_, old) -> new Group(
                        view,
                        new Reputation(size),
                        new Reputation(size),
                        old == null ? new Strays(id, directory, scheduler) : old.strays(),
                        scheduler));
    }
}

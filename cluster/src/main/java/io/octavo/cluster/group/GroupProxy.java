package io.octavo.cluster.group;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.erasure.Codec;
import io.octavo.cluster.quorum.Cells;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * The {@link BlobStore} over the groups of a directory. It has no threads: disks and the scheduler drive it.
 *
 * <p>A blob keeps its reference when its group is re-encoded. It is written to the successor before it is deleted from
 * the old group, so a read that tries them in the opposite order finds it.
 */
public final class GroupProxy implements BlobStore {
    /** Long enough for a node to hear of a map that others have. */
    private static final int STALE_RETRIES_MAX = 20;

    private static final Duration STALE_RETRY_DELAY = Duration.ofMillis(100);

    private final GroupDirectory directory;
    private final Codec codec;
    private final Scheduler scheduler;
    private final GroupChoice choice;
    private final Map<GroupId, Group> groups = new ConcurrentHashMap<>();

    public GroupProxy(GroupDirectory directory, Codec codec, Scheduler scheduler, RandomGenerator random) {
        this.directory = directory;
        this.codec = codec;
        this.scheduler = scheduler;
        choice = new GroupChoice(directory, scheduler, random);
    }

    @Override
    public GroupId chooseGroup() {
        return choice.choose();
    }

    @Override
    public long roomForClients() {
        return choice.roomForClients();
    }

    @Override
    public boolean fits(GroupId group, int blobBytes) {
        return blobBytes / current(group).species().dataParts()
                < directory.room(group).forUpkeep();
    }

    @Override
    public long roomForChanges(GroupId group) {
        return directory.room(group).forChanges();
    }

    @Override
    public CompletableFuture<Void> put(BlobRef blob, Bytes data) {
        BlobId id = blob.id();
        if (data.length() != id.size() || id.part() != 0) {
            return failedFuture(
                    new IllegalArgumentException(id + " does not name a blob of " + data.length() + " bytes"));
        }
        return inGroup(blob.group(), group -> {
            GroupId successor = group.view().successor();
            // A journal changes groups only between generations, where a boot expects it.
            if (successor != null && !id.channel().equals(Channel.JOURNAL)) {
                return put(new BlobRef(id, successor), data);
            }
            // An upload outlives the generation that gave it its reservation. It is the commit that a fence stops.
            int writer = id.channel().equals(Channel.DATA)
                    ? Integer.MAX_VALUE
                    : id.position().generation();
            return new BlobWrite(group, id, codec.split(group.species(), data), writer, Cells.NONE).acknowledged();
        });
    }

    @Override
    public CompletableFuture<List<Bytes>> get(BlobRef blob, int offset, int length) {
        BlobId id = blob.id();
        if (offset < 0 || length < 0 || length > id.size() - offset) {
            return failedFuture(new IllegalArgumentException("%s has no %d bytes at %d".formatted(id, length, offset)));
        }
        return inGroup(blob.group(), group -> {
            GroupId successor = group.view().successor();
            Supplier<CompletableFuture<List<Bytes>>> read = () -> BlobRead.range(group, codec, id, offset, length);
            // A part that goes home while it is being looked for can be missed in both places, but not twice.
            return successor == null
                    ? read.get()
                            .exceptionallyCompose(
                                    failure -> Fault.LOST.isOf(failure) ? read.get() : failedFuture(failure))
                    : read.get()
                            .exceptionallyCompose(failure -> get(new BlobRef(id, successor), offset, length)
                                    .exceptionallyCompose(
                                            later -> failedFuture(Fault.LOST.isOf(later) ? failure : later)));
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
        return inGroup(
                id,
                group -> Poll.ofChange(
                        group, "raise a barrier of tablet " + barrier.tablet(), disk -> disk.raise(barrier)));
    }

    @Override
    public CompletableFuture<Void> delete(GroupId id, List<BlobId> blobs) {
        List<BlobId> whole = blobs.stream().map(BlobId::whole).toList();
        return inGroup(id, group -> {
            GroupId successor = group.view().successor();
            return Poll.ofChange(group, "delete " + whole.size() + " blobs", disk -> disk.delete(whole))
                    .thenCompose(_ -> successor == null ? Futures.done() : delete(successor, whole));
        });
    }

    /** The group as it is now, or its successor if it has been emptied. Throws if there is neither. */
    public GroupCare care(GroupId id) {
        return new GroupCare(current(id), codec);
    }

    private <T> CompletableFuture<T> inGroup(GroupId id, Function<Group, CompletableFuture<T>> operation) {
        return inGroup(id, operation, STALE_RETRIES_MAX);
    }

    /** When the group has moved on, the operation starts afresh: votes of two generations are never added. */
    private <T> CompletableFuture<T> inGroup(GroupId id, Function<Group, CompletableFuture<T>> operation, int retries) {
        return Futures.attempt(() -> operation.apply(current(id))).exceptionallyCompose(failure -> {
            if (!Fault.STALE_GROUP.isOf(failure)) {
                return failedFuture(Futures.cause(failure));
            }
            if (retries == 0) {
                return failedFuture(new StorageException(
                        Fault.UNAVAILABLE,
                        "Group " + id + " has changed, and its new disks are not known yet",
                        failure));
            }
            Duration delay = retries == STALE_RETRIES_MAX ? Duration.ZERO : STALE_RETRY_DELAY;
            return scheduler.sleep(delay).thenCompose(_ -> inGroup(id, operation, retries - 1));
        });
    }

    private Group current(GroupId id) {
        GroupView view = directory.group(id);
        if (view == null) {
            throw new StorageException(Fault.STALE_GROUP, "The cluster map has no group " + id);
        }
        Group known = groups.get(view.id());
        if (known != null && known.view().equals(view)) {
            return known;
        }
        int size = view.members().size();
        return groups.compute(
                view.id(),
                (_, old) -> new Group(
                        view,
                        new Reputation(size),
                        new Reputation(size),
                        old == null ? new Backlog(view.id(), directory, scheduler) : old.backlog(),
                        directory,
                        scheduler));
    }
}

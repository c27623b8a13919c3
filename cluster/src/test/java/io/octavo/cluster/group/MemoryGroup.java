package io.octavo.cluster.group;

import io.octavo.cluster.erasure.Codec;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.GroupDirectory.Reach;
import io.octavo.cluster.group.GroupDirectory.Vacancy;
import io.octavo.cluster.quorum.Subgroup;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.VDiskId;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One group of {@link MemoryVDisk}s: {@code new MemoryGroup(Species.BLOCK_4_2, scheduler).store()}. */
public final class MemoryGroup implements GroupDirectory {
    public static final GroupId ID = new GroupId(1);

    static final Codec CODEC = Codec.fastest();

    private final Species species;
    private final Scheduler scheduler;
    private final List<MemoryVDisk> disks = new CopyOnWriteArrayList<>();
    private final Set<Integer> down = new HashSet<>();
    private final GroupProxy store;
    private int generation = 1;
    /** What the disks say that they have left for clients. They take everything all the same. */
    public volatile long roomForClients = Long.MAX_VALUE;

    volatile boolean isNoted;
    volatile Reach reach = Reach.NEAR;
    private CompletableFuture<Void> strayNote = Futures.done();
    private volatile GroupView view;

    public MemoryGroup(Species species, Scheduler scheduler) {
        this(species, species.width(), scheduler);
    }

    public MemoryGroup(Species species, int size, Scheduler scheduler) {
        this.species = species;
        this.scheduler = scheduler;
        Stream.generate(() -> new MemoryVDisk(scheduler)).limit(size).forEach(disks::add);
        publish();
        store = newStore();
    }

    public GroupProxy store() {
        return store;
    }

    /** A proxy over the same disks that remembers nothing, as after a restart. */
    public GroupProxy newStore() {
        return new GroupProxy(this, CODEC, scheduler, new SplittableRandom(1));
    }

    public List<MemoryVDisk> disks() {
        return List.copyOf(disks);
    }

    public MemoryVDisk disk(int member) {
        return disks.get(member);
    }

    /** The disk at a position of a blob's subgroup. */
    public MemoryVDisk diskAt(BlobId blob, int position) {
        return disks.get(Subgroup.of(blob, species, disks.size()).member(position));
    }

    /** Tells the proxy that a disk is down, or is no longer. */
    public synchronized void setDown(MemoryVDisk disk, boolean isDown) {
        if (isDown) {
            down.add(disks.indexOf(disk));
        } else {
            down.remove(disks.indexOf(disk));
        }
        publish();
    }

    /** Puts an empty disk in the place of another, under the next generation of the group. */
    public synchronized MemoryVDisk replace(MemoryVDisk old) {
        MemoryVDisk empty = new MemoryVDisk(scheduler);
        empty.wipe();
        disks.set(disks.indexOf(old), empty);
        generation++;
        publish();
        return empty;
    }

    /** Makes notes of strays wait until the returned future is completed. */
    synchronized CompletableFuture<Void> holdStrayNotes() {
        strayNote = new CompletableFuture<>();
        return strayNote;
    }

    @Override
    public Room room(GroupId id) {
        return new Room(roomForClients, Long.MAX_VALUE, Long.MAX_VALUE);
    }

    @Override
    public Reach reach(GroupId id) {
        return reach;
    }

    @Override
    public List<Vacancy> vacancies() {
        return List.of(new Vacancy(view, Long.MAX_VALUE, 0));
    }

    @Override
    public boolean hasStrays(GroupId id) {
        return false;
    }

    @Override
    public GroupView group(GroupId id) {
        return id.equals(ID) ? view : null;
    }

    @Override
    public synchronized CompletableFuture<Void> noteStrays(GroupId id, boolean any) {
        isNoted = any;
        return strayNote;
    }

    private void publish() {
        view = new GroupView(
                ID,
                generation,
                species,
                IntStream.range(0, disks.size())
                        .mapToObj(member -> new GroupView.Member(
                                new VDiskId(ID, generation, 0, member, 0),
                                down.contains(member) ? null : disks.get(member),
                                null))
                        .toList(),
                null);
    }
}

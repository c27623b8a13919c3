package io.octavo.cluster.coordinator;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.group.GroupDirectory;
import io.octavo.cluster.group.GroupView;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.vdisk.GroupId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The groups of the map, on the disks of this node. */
final class LocalDirectory implements GroupDirectory {
    private record Views(List<GroupView> all, Map<GroupId, GroupView> byId) {}

    private final MapRegister register;
    private final LocalDisks disks;

    /** Only a repair can tell that the strays of an earlier run are home. */
    private final Set<GroupId> inheritedStrays;

    private final Map<GroupId, CompletableFuture<Void>> notes = new HashMap<>();
    private boolean closed;
    private volatile Views views;

    LocalDirectory(MapRegister register, LocalDisks disks) {
        this.register = register;
        this.disks = disks;
        this.inheritedStrays = register.current().groups().stream()
                .filter(GroupEntry::strays)
                .map(GroupEntry::id)
                .collect(Collectors.toSet());
        this.views = viewsOf(register.current(), disks);
    }

    @Override
    public List<GroupView> writableGroups() {
        return views.all;
    }

    @Override
    public @Nullable GroupView group(GroupId id) {
        return views.byId.get(id);
    }

    @Override
    public synchronized CompletableFuture<Void> noteStrays(GroupId id) {
        if (closed) {
            return failedFuture(new StorageException(Fault.UNAVAILABLE, "The store is stopping"));
        }
        CompletableFuture<Void> note = notes.get(id);
        if (note == null || note.isCompletedExceptionally()) {
            note = inheritedStrays.contains(id) ? Futures.done() : setStrays(Set.of(id), true);
            notes.put(id, note);
        }
        return note;
    }

    boolean hasInheritedStrays(GroupId id) {
        return inheritedStrays.contains(id);
    }

    /** Takes in the disks that have left service. */
    synchronized void refresh() {
        views = viewsOf(register.current(), disks);
    }

    /** Takes no more notes, and withdraws those of this run whose parts have all come home since. */
    synchronized CompletableFuture<Void> close(Predicate<GroupId> isSettled) {
        closed = true;
        Set<GroupId> settled = notes.keySet().stream()
                .filter(id -> !inheritedStrays.contains(id) && isSettled.test(id))
                .collect(Collectors.toSet());
        return settled.isEmpty() ? Futures.done() : setStrays(settled, false);
    }

    private CompletableFuture<Void> setStrays(Set<GroupId> groups, boolean any) {
        return register.change(
                        map -> map.withEachGroup(group -> groups.contains(group.id()) ? group.withStrays(any) : group))
                .thenAccept(_ -> {});
    }

    private static Views viewsOf(ClusterMap map, LocalDisks disks) {
        List<GroupView> all =
                map.groups().stream().map(group -> viewOf(group, disks)).toList();
        return new Views(all, all.stream().collect(Collectors.toMap(GroupView::id, view -> view)));
    }

    private static GroupView viewOf(GroupEntry group, LocalDisks disks) {
        List<GroupView.Member> members = IntStream.range(0, group.slots().size())
                .mapToObj(index -> new GroupView.Member(
                        group.member(index), disks.vdisk(group.slots().get(index), group.member(index))))
                .toList();
        return new GroupView(group.id(), group.generation(), group.species(), members);
    }
}

package io.octavo.cluster.coordinator;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.disks.ServingDisk;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.GroupDirectory;
import io.octavo.cluster.group.GroupView;
import io.octavo.cluster.healing.Membership;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.MapKeeper;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.peers.Fleet;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.storage.async.Futures;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The groups of the map, on the disks of all nodes. */
final class MapDirectory implements GroupDirectory, Membership {
    private record Views(ClusterMap map, Map<GroupId, GroupView> byId, Map<DiskId, Integer> slotCounts) {}

    private final MapKeeper register;
    private final Fleet disks;
    private volatile Views views;

    MapDirectory(MapKeeper register, Fleet disks) {
        this.register = register;
        this.disks = disks;
        views = viewsOf(register.current());
    }

    /** The map that the views are of. */
    ClusterMap map() {
        return views.map;
    }

    /** Takes in a new map, and the disks that have left or entered service. */
    synchronized void refresh() {
        views = viewsOf(register.current());
    }

    @Override
    public List<Vacancy> vacancies() {
        Views now = views;
        return now.map.writableGroups().stream()
                .map(group -> vacancyOf(group, now))
                .toList();
    }

    @Override
    public Room room(GroupId id) {
        GroupEntry group = views.map.group(id).orElse(null);
        if (group == null) {
            return Room.UNLIMITED;
        }
        Room[] rooms = new Room[group.seats().size()];
        int down = 0;
        for (int index = 0; index < rooms.length; index++) {
            Optional<ServingDisk> serving =
                    disks.serving(group.seats().get(index).slot().disk());
            rooms[index] = serving.map(ServingDisk::room).orElse(Room.UNLIMITED);
            down |= serving.isEmpty() ? 1 << index : 0;
        }
        return Quorum.tolerates(group.species(), down)
                ? new Room(
                        least(group.species(), down, rooms, Room::forClients),
                        least(group.species(), down, rooms, Room::forUpkeep),
                        least(group.species(), down, rooms, Room::forChanges))
                : Room.UNLIMITED;
    }

    @Override
    public Reach reach(GroupId id) {
        int far = 0;
        int slow = 0;
        List<GroupEntry.Seat> seats = views.map.group(id).map(GroupEntry::seats).orElse(List.of());
        for (int index = 0; index < seats.size(); index++) {
            NodeId node = NodeId.of(seats.get(index).slot().disk());
            far |= disks.peers().isFar(node) ? 1 << index : 0;
            slow |= disks.peers().slow().contains(node) ? 1 << index : 0;
        }
        return new Reach(far, slow);
    }

    @Override
    public @Nullable GroupView group(GroupId id) {
        return views.byId.get(id);
    }

    @Override
    public boolean hasStrays(GroupId id) {
        return register.current()
                .group(id)
                .filter(group -> group.strays().contains(disks.self()))
                .isPresent();
    }

    @Override
    public CompletableFuture<Void> noteStrays(GroupId id, boolean any) {
        return change(map -> map.withGroup(id, group -> group.withStrays(disks.self(), any)));
    }

    @Override
    public List<GroupState> groups() {
        Views now = views;
        return now.map.groups().stream()
                .map(group -> stateOf(group, requireNonNull(now.byId.get(group.id()))))
                .toList();
    }

    @Override
    public List<TabletEntry> tablets() {
        return register.current().tablets().stream()
                .filter(tablet -> tablet.generation() > 0)
                .toList();
    }

    @Override
    public CompletableFuture<Void> markHealed(GroupState state) {
        ClusterMap map = register.current();
        GroupView view = state.view();
        GroupEntry group = map.group(view.id())
                .filter(entry -> entry.generation() == view.generation())
                .orElse(null);
        if (group == null) {
            return Futures.done();
        }
        List<CompletableFuture<Void>> marks = new ArrayList<>();
        List<Integer> arrived = new ArrayList<>();
        for (int index = 0; index < group.seats().size(); index++) {
            GroupEntry.Seat seat = group.seats().get(index);
            VDisk member = view.members().get(index).disk();
            Optional<ServingDisk> open = disks.serving(seat.slot().disk());
            Optional<Doubt> doubt = state.doubts().get(index);
            if (member != null && open.isPresent() && doubt.isPresent()) {
                marks.add(open.get().markHealed(seat.slot().number(), member, doubt.get(), map.fencesOf(group.id())));
                if (seat.donor() != null) {
                    arrived.add(index);
                }
            }
        }
        return Futures.all(marks).thenCompose(_ -> arrived.isEmpty() ? Futures.done() : releaseDonors(view, arrived));
    }

    @Override
    public CompletableFuture<Void> markEmptied(GroupId group) {
        return change(map -> map.withoutGroup(group));
    }

    /** Whether a member would vouch for what it lacks: it serves, and neither it nor its donor has lost anything. */
    boolean isWhole(GroupEntry group, int index) {
        GroupEntry.Seat seat = group.seats().get(index);
        return Stream.concat(Stream.of(seat.slot()), Stream.ofNullable(seat.donor()))
                .allMatch(slot -> disks.serving(slot.disk())
                        .filter(open -> open.isWhole(slot.number(), group.member(index)))
                        .isPresent());
    }

    /** The node that sweeps a group: that of its first member which serves, counting from one that its id picks. */
    Optional<NodeId> caretakerOf(GroupEntry group) {
        return IntStream.range(0, group.seats().size())
                .mapToObj(turn -> group.seats()
                        .get((group.id().value() + turn) % group.seats().size())
                        .slot()
                        .disk())
                .filter(disk -> disks.serving(disk).isPresent())
                .findFirst()
                .map(NodeId::of);
    }

    private CompletableFuture<Void> releaseDonors(GroupView view, List<Integer> members) {
        return change(map -> map.withGroup(view.id(), group -> {
            GroupEntry released = group;
            for (int index : members) {
                released = released.withoutDonor(index);
            }
            return group.generation() == view.generation() ? released : group;
        }));
    }

    private CompletableFuture<Void> change(UnaryOperator<ClusterMap> edit) {
        return register.change(edit).thenAccept(_ -> {});
    }

    private GroupState stateOf(GroupEntry group, GroupView view) {
        List<Optional<Doubt>> doubts = new ArrayList<>();
        boolean rebuilding = false;
        boolean awaitsDisk = false;
        for (int index = 0; index < group.seats().size(); index++) {
            DiskId disk = group.seats().get(index).slot().disk();
            doubts.add(disks.serving(disk).map(ServingDisk::doubt));
            if (view.members().get(index).disk() != null) {
                rebuilding |= !isWhole(group, index);
            } else {
                awaitsDisk |= !disks.isDead(disk);
            }
        }
        return new GroupState(
                view, doubts, rebuilding, awaitsDisk, caretakerOf(group).equals(Optional.of(disks.self())));
    }

    /** The room of the fullest member that cannot be written around. */
    private static long least(Species species, int down, Room[] rooms, ToLongFunction<Room> kind) {
        for (int avoided = down; ; ) {
            int fullest = -1;
            for (int index = 0; index < rooms.length; index++) {
                boolean fuller = fullest < 0 || kind.applyAsLong(rooms[index]) < kind.applyAsLong(rooms[fullest]);
                fullest = (avoided & (1 << index)) == 0 && fuller ? index : fullest;
            }
            avoided |= 1 << fullest;
            if (!Quorum.tolerates(species, avoided)) {
                return kind.applyAsLong(rooms[fullest]);
            }
        }
    }

    /** A disk's room is shared among its slots. */
    private Vacancy vacancyOf(GroupEntry group, Views now) {
        long least = Long.MAX_VALUE;
        int full = 0;
        for (int index = 0; index < group.seats().size(); index++) {
            DiskId disk = group.seats().get(index).slot().disk();
            long free =
                    disks.serving(disk).map(open -> open.room().forClients()).orElse(Long.MAX_VALUE);
            least = Math.min(least, free / now.slotCounts.getOrDefault(disk, 1));
            full |= free == 0 ? 1 << index : 0;
        }
        return new Vacancy(requireNonNull(now.byId.get(group.id())), least, full);
    }

    private Views viewsOf(ClusterMap map) {
        Map<GroupId, GroupView> byId = new HashMap<>();
        Map<DiskId, Integer> slotCounts = new HashMap<>();
        for (GroupEntry group : map.groups()) {
            byId.put(group.id(), viewOf(group, map));
            group.slots().forEach(slot -> slotCounts.merge(slot.disk(), 1, Integer::sum));
        }
        map.successions()
                .reversed()
                .forEach(link -> byId.putIfAbsent(link.from(), requireNonNull(byId.get(link.to()))));
        return new Views(map, byId, slotCounts);
    }

    private GroupView viewOf(GroupEntry group, ClusterMap map) {
        List<Marks.Fence> fences = map.fencesOf(group.id());
        List<GroupView.Member> members = new ArrayList<>();
        for (GroupEntry.Seat seat : group.seats()) {
            VDiskId id = group.member(members.size());
            SlotId donor = seat.donor();
            members.add(new GroupView.Member(
                    id,
                    disks.serving(seat.slot().disk())
                            .map(open -> open.member(seat.slot().number(), id, fences))
                            .orElse(null),
                    donor == null
                            ? null
                            : new GroupView.Donor(disks.serving(donor.disk())
                                    .map(open -> open.donor(donor.number(), id))
                                    .orElse(null))));
        }
        return new GroupView(
                group.id(),
                group.generation(),
                group.species(),
                members,
                map.successorOf(group.id()).orElse(null));
    }
}

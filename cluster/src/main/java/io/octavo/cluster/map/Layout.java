package io.octavo.cluster.map;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.DiskEntry.Standing;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.VDiskId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plans where the members of groups should be, so that no disk that is leaving has any and the others have them in
 * proportion to their sizes. One object makes one plan.
 */
public final class Layout {
    /** Groups are added when disks have fewer slots than this on average, so that shares stay finely divisible. */
    private static final int SLOTS_PER_DISK_MIN = 6;

    /** Some filesystems report a size that drifts, which must not send a slot back and forth. */
    private static final double GAIN_MIN = 1.05;

    /**
     * A change of the map, and the empty VDisks that have to exist before it takes effect.
     *
     * @param edits to be applied in order
     */
    public record Plan(List<Opening> openings, List<UnaryOperator<ClusterMap>> edits) {
        public ClusterMap applyTo(ClusterMap map) {
            ClusterMap edited = map;
            for (UnaryOperator<ClusterMap> edit : edits) {
                edited = edit.apply(edited);
            }
            return edited;
        }
    }

    /**
     * A VDisk to create.
     *
     * @param rebuilding whether it stands for one that held parts which no donor has
     */
    public record Opening(SlotId slot, VDiskId id, boolean rebuilding) {}

    /** A disk that may be given slots, as it will be once the plan so far is carried out. */
    private static final class Host {
        final DiskId id;
        final double capacity;
        long freeBytes;
        int slots;
        int lastSlot;

        Host(DiskId id, DiskFacts facts, ClusterMap map) {
            this.id = id;
            capacity = Math.max(1, facts.capacityBytes());
            freeBytes = facts.freeBytes();
            slots = (int) membersOn(id, map.writableGroups()).count();
            lastSlot = map.slotsOn(id).stream().reduce(facts.lastSlot(), Math::max);
        }

        double loadWith(int moreSlots) {
            return (slots + moreSlots) / capacity;
        }

        SlotId takeSlot() {
            slots++;
            return new SlotId(id, ++lastSlot);
        }
    }

    private record Member(GroupEntry group, int index) {
        GroupEntry.Seat seat() {
            return group.seats().get(index);
        }
    }

    private final Function<DiskId, DiskFacts> facts;
    private final ClusterMap before;
    private final List<Host> hosts;
    private final List<Opening> openings = new ArrayList<>();
    private final List<UnaryOperator<ClusterMap>> edits = new ArrayList<>();
    private ClusterMap map;

    public Layout(ClusterMap map, Function<DiskId, DiskFacts> facts) {
        this.map = map;
        this.before = map;
        this.facts = facts;
        hosts = map.disks().stream()
                .filter(disk -> disk.standing() == Standing.MEMBER
                        && facts.apply(disk.id()).condition() == DiskFacts.Condition.SERVING)
                .map(disk -> new Host(disk.id(), facts.apply(disk.id()), map))
                .toList();
    }

    /** How many disks serve and are not leaving. */
    public int hostCount() {
        return hosts.size();
    }

    /** The next changes that the store needs; none if it is as it should be, or cannot be brought closer now. */
    public Plan improve() {
        map.disks().stream().filter(this::isLeaving).forEach(disk -> evacuate(disk.id()));
        if (isCalm()) {
            boolean moved = true;
            while (moved) {
                moved = hosts.stream().sorted(byLoad(1)).anyMatch(this::drawFromFuller);
            }
        }
        if (isCalm() && edits.isEmpty()) {
            hosts.stream().filter(host -> host.slots == 0).forEach(this::findFirstSlot);
            while (hosts.size() >= map.species().width()
                    && hosts.stream().mapToInt(host -> host.slots).sum() < SLOTS_PER_DISK_MIN * hosts.size()) {
                addGroup(map.species(), byLoad(1));
            }
        }
        return new Plan(List.copyOf(openings), List.copyOf(edits));
    }

    /** Gives every group a successor of another species, which needs as many hosts as that is wide. */
    public Plan reencode(Species species) {
        hosts.forEach(host -> host.slots = 0);
        for (GroupEntry old : before.writableGroups()) {
            Succession link = new Succession(old.id(), addGroup(species, byLoad(1)));
            edit(current -> current.withSuccession(link));
        }
        return new Plan(List.copyOf(openings), List.copyOf(edits));
    }

    private boolean isLeaving(DiskEntry disk) {
        return disk.standing() == Standing.DRAINING || facts.apply(disk.id()).condition() == DiskFacts.Condition.DEAD;
    }

    /** Balance waits until all disks are there and nothing is on its way, because only then are their sizes known. */
    private boolean isCalm() {
        return before.groups().stream()
                .allMatch(group -> before.successorOf(group.id()).isEmpty()
                        && group.seats().stream()
                                .allMatch(seat -> seat.donor() == null
                                        && facts.apply(seat.slot().disk()).serves()));
    }

    /** A member that is still arriving on a sound disk finishes that first, so that nothing has to be rebuilt. */
    private void evacuate(DiskId disk) {
        for (Member member : membersOn(disk, map.groups()).toList()) {
            boolean arriving =
                    member.seat().donor() != null && facts.apply(disk).serves();
            if (!arriving && member.group.margin(each -> facts.apply(each).serves()) >= 0) {
                hosts.stream().filter(host -> fits(member, host)).min(byLoad(1)).ifPresent(host -> move(member, host));
            }
        }
    }

    /** Every move lowers the higher of two loads, so moving comes to an end. No disk gives up its last slot. */
    private boolean drawFromFuller(Host target) {
        for (Host source : hosts.stream().sorted(byLoad(0).reversed()).toList()) {
            if (source.slots > 1 && target.loadWith(1) * GAIN_MIN < source.loadWith(0) && moveOne(source, target)) {
                return true;
            }
        }
        return false;
    }

    /** A disk that is too small for its share to be a whole slot gets one all the same, and that group gets fewer blobs. */
    private void findFirstSlot(Host small) {
        boolean moved = hosts.stream()
                .sorted(byLoad(0).reversed())
                .anyMatch(source -> source.slots > 1 && moveOne(source, small));
        if (!moved && hosts.size() >= map.species().width()) {
            addGroup(
                    map.species(),
                    Comparator.<Host, Boolean>comparing(host -> host.slots > 0).thenComparing(byLoad(1)));
        }
    }

    private boolean moveOne(Host source, Host target) {
        Optional<Member> movable = membersOn(source.id, map.groups())
                .filter(member -> member.seat().donor() == null && fits(member, target))
                .findFirst();
        movable.ifPresent(member -> {
            source.slots--;
            move(member, target);
        });
        return movable.isPresent();
    }

    /** A member whose move has come to nothing may go back to the disk of its own donor. */
    private boolean fits(Member member, Host host) {
        SlotId donor = member.seat().donor();
        boolean returns = donor != null && donor.disk().equals(host.id);
        return (returns || !member.group.touches(host.id)) && bytesOf(member) < host.freeBytes;
    }

    private void move(Member member, Host host) {
        SlotId slot = host.takeSlot();
        host.freeBytes -= bytesOf(member);
        openings.add(new Opening(
                slot, member.group.member(member.index), member.seat().donor() != null));
        edit(current -> current.withGroup(member.group.id(), group -> group.withMember(member.index, slot)));
    }

    private GroupId addGroup(Species species, Comparator<Host> preference) {
        List<Host> chosen =
                hosts.stream().sorted(preference).limit(species.width()).toList();
        GroupEntry group = GroupEntry.of(
                map.nextGroupId(), species, chosen.stream().map(Host::takeSlot).toList());
        for (int index = 0; index < chosen.size(); index++) {
            openings.add(new Opening(group.slots().get(index), group.member(index), false));
        }
        edit(current -> current.withNewGroup(group));
        return group.id();
    }

    /** The members of a group are of one size, which is guessed from the average slot of their disks. */
    private long bytesOf(Member member) {
        return (long) before.group(member.group.id()).orElseThrow().slots().stream()
                .filter(slot -> facts.apply(slot.disk()).serves())
                .mapToLong(slot -> facts.apply(slot.disk()).usedBytes()
                        / before.slotsOn(slot.disk()).size())
                .average()
                .orElse(0);
    }

    private void edit(UnaryOperator<ClusterMap> edit) {
        edits.add(edit);
        map = edit.apply(map);
    }

    private static Comparator<Host> byLoad(int moreSlots) {
        return Comparator.comparingDouble(host -> host.loadWith(moreSlots));
    }

    private static Stream<Member> membersOn(DiskId disk, List<GroupEntry> groups) {
        return groups.stream()
                .flatMap(group -> IntStream.range(0, group.seats().size()).mapToObj(index -> new Member(group, index)))
                .filter(member -> member.seat().slot().disk().equals(disk));
    }
}

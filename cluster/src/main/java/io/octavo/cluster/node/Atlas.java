package io.octavo.cluster.node;

import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.disks.DiskPulse;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.Census;
import io.octavo.cluster.group.GroupCare;
import io.octavo.cluster.group.GroupView;
import io.octavo.cluster.healing.Membership;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Subgroup;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.vdisk.GroupId;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says where things lie: groups on disks, and the parts of a blob. It changes nothing, and its methods block. */
public final class Atlas {
    private final Coordinator coordinator;

    /** A disk, by its node and its path there. */
    public record Site(NodeId node, Path path) {}

    /** A group, and whether a member that serves is still being given its parts. */
    public record GroupSites(GroupId id, Species species, List<Site> members, boolean rebuilding) {}

    /**
     * The disks that serve, with a device that several share counted once.
     *
     * @param roomBytes the most that clients could add, if the disks filled evenly
     */
    public record Space(long usedBytes, long freeBytes, long roomBytes) {}

    /** How a part was found. One that was not is listed with the disk that should have it. */
    public enum Place {
        HOME,
        HANDOFF,
        /** In the former slot of a member that is moving. */
        MOVING,
        /** Absent or damaged. */
        MISSING,
        UNREACHABLE
    }

    /** Its index counts from 0, with the data parts first. */
    public record Part(int index, Site site, Place place) {}

    public record BlobSites(GroupId group, Species species, List<Part> parts) {}

    Atlas(Coordinator coordinator) {
        this.coordinator = coordinator;
    }

    public List<GroupSites> groups() {
        ClusterMap map = coordinator.map();
        Set<GroupId> rebuilding = coordinator.membership().groups().stream()
                .filter(Membership.GroupState::rebuilding)
                .map(state -> state.view().id())
                .collect(Collectors.toSet());
        return map.groups().stream()
                .map(group -> new GroupSites(
                        group.id(),
                        group.species(),
                        group.slots().stream().map(slot -> siteOf(map, slot)).toList(),
                        rebuilding.contains(group.id())))
                .toList();
    }

    public Space space() {
        List<DiskPulse.Service> disks = coordinator.presence().pulses().stream()
                .flatMap(pulse -> pulse.disks().stream())
                .flatMap(disk -> Stream.ofNullable(disk.service()))
                .toList();
        long free = disks.stream()
                .mapToLong(disk -> disk.room().forClients() / disk.sharers())
                .sum();
        Species species = coordinator.map().species();
        long room = coordinator.blobs().roomForClients() == 0 ? 0 : free / species.parts() * species.dataParts();
        return new Space(disks.stream().mapToLong(DiskPulse.Service::usedBytes).sum(), free, room);
    }

    /** Reads every part, so a damaged one is not taken for present. */
    public BlobSites locate(BlobRef blob) {
        GroupCare care = coordinator.groups().care(blob.group());
        Census census = Futures.await(care.examine(blob.id()));
        GroupView view = care.view();
        GroupId successor = view.successor();
        if (successor != null && census.margin(view.species()) < 0) {
            return locate(new BlobRef(blob.id(), successor));
        }
        ClusterMap map = coordinator.map();
        List<GroupEntry.Seat> seats = map.group(view.id())
                .filter(group -> group.generation() == view.generation())
                .orElseThrow(() -> new StorageException(Fault.UNAVAILABLE, "The group has just changed; try again"))
                .seats();
        Subgroup subgroup = Subgroup.of(blob.id(), view.species(), seats.size());
        Cells homes = Cells.homes(view.species());
        List<Part> parts = new ArrayList<>();
        census.stored()
                .forEach((position, part) -> parts.add(new Part(
                        part,
                        siteOf(map, seats.get(subgroup.member(position)).slot()),
                        homes.has(position, part) ? Place.HOME : Place.HANDOFF)));
        census.donated()
                .minus(census.stored())
                .forEach((position, part) -> Optional.ofNullable(
                                seats.get(subgroup.member(position)).donor())
                        .ifPresent(donor -> parts.add(new Part(part, siteOf(map, donor), Place.MOVING))));
        homes.minus(census.stored()).minus(census.donated()).forEach((position, part) -> {
            int member = subgroup.member(position);
            Place place = view.members().get(member).disk() == null ? Place.UNREACHABLE : Place.MISSING;
            parts.add(new Part(part, siteOf(map, seats.get(member).slot()), place));
        });
        parts.sort(Comparator.comparingInt(Part::index).thenComparing(Part::place));
        return new BlobSites(view.id(), view.species(), parts);
    }

    private static Site siteOf(ClusterMap map, SlotId slot) {
        return new Site(
                NodeId.of(slot.disk()), map.disk(slot.disk()).orElseThrow().path());
    }
}

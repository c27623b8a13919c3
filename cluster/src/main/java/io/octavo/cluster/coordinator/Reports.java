package io.octavo.cluster.coordinator;

import io.octavo.cluster.coordinator.StoreStatus.DiskReport;
import io.octavo.cluster.coordinator.StoreStatus.DiskState;
import io.octavo.cluster.coordinator.StoreStatus.GroupReport;
import io.octavo.cluster.disks.Bay;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.disks.OpenDisk;
import io.octavo.cluster.group.GroupCare;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.storage.disk.DiskStatus;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Describes the disks and groups of one map. */
record Reports(ClusterMap map, LocalDisks disks, LocalDirectory directory, GroupProxy proxy) {
    StoreStatus status(boolean created, List<DiskReport> unused) {
        Stream<DiskReport> own =
                map.disks().stream().flatMap(disk -> disks.bay(disk.id()).map(bay -> report(disk, bay)).stream());
        Stream<DiskReport> others = unused.stream()
                .filter(folder ->
                        map.disks().stream().noneMatch(disk -> disk.path().equals(folder.path())));
        int votes = (int) map.voters().stream()
                .filter(disk -> disks.serving(disk.id()).isPresent())
                .count();
        return new StoreStatus(
                map.store(),
                created,
                !map.keyCheck().isEmpty(),
                Stream.concat(own, others).toList(),
                map.groups().stream().map(this::report).toList(),
                map.voters().size() - votes,
                votes - MapRegister.majorityOf(map),
                disks.shareDevice(),
                proxy.roomForClients() == 0);
    }

    private GroupReport report(GroupEntry group) {
        GroupCare care = proxy.care(group.id());
        int down = 0;
        int lacking = 0;
        for (int index = 0; index < group.seats().size(); index++) {
            boolean isDown = disks.serving(group.slots().get(index).disk()).isEmpty()
                    || (care.view().id().equals(group.id())
                            && care.view().members().get(index).disk() == null);
            down += isDown ? 1 : 0;
            lacking += isDown || !directory.isWhole(group, index) ? 1 : 0;
        }
        boolean moving = map.successorOf(group.id()).isPresent()
                || group.seats().stream().anyMatch(seat -> seat.donor() != null);
        return new GroupReport(
                group.id(), group.species(), down, lacking, !care.backlog().isEmpty(), moving);
    }

    private DiskReport report(DiskEntry disk, Bay bay) {
        int slots = map.slotsOn(disk.id()).size();
        OpenDisk open = bay.serving().orElse(null);
        if (disk.standing() == DiskEntry.Standing.RETIRED) {
            return DiskReport.unopened(disk.path(), bay.isReleased() ? DiskState.DRAINED : DiskState.DRAINING, "", 0);
        }
        if (open == null) {
            return DiskReport.unopened(disk.path(), DiskState.OUT_OF_SERVICE, bay.trouble(), slots);
        }
        DiskStatus status = open.disk().status();
        boolean lacks = map.groups().stream()
                .anyMatch(group -> IntStream.range(0, group.seats().size())
                        .anyMatch(index ->
                                group.slots().get(index).disk().equals(disk.id()) && !directory.isWhole(group, index)));
        DiskState state = disk.standing() == DiskEntry.Standing.DRAINING
                ? DiskState.DRAINING
                : lacks ? DiskState.REBUILDING : DiskState.IN_SERVICE;
        String reason = "";
        if (lacks) {
            reason = "lacks parts that it should hold";
        } else if (state == DiskState.DRAINING
                && map.groups().stream()
                        .anyMatch(group -> group.slots().stream()
                                .anyMatch(slot -> slot.disk().equals(disk.id())))) {
            reason = "has slots that no other disk in service can take: add one, or make room";
        } else if (status.freeBytes() == 0) {
            reason = "is full";
        }
        return new DiskReport(
                disk.path(), state, reason, slots, status.capacityBytes(), status.usedBytes(), status.freeBytes());
    }
}

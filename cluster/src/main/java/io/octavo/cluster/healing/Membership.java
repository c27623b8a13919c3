package io.octavo.cluster.healing;

import io.octavo.cluster.group.GroupView;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.vdisk.GroupId;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** What healing needs to know of the groups, and what it tells of them. The coordinator stands behind it. */
public interface Membership {
    /**
     * A group at one moment. A sweep speaks only for the state in which it began.
     *
     * @param doubts of the members' disks, so that a loss during a sweep is not taken as healed
     * @param rebuilding whether a member that is up may lack parts that it should hold
     * @param awaitsDisk whether a member is down, and may yet return
     * @param inCare whether it falls to this node to sweep the group. It does no harm if two nodes think so
     */
    record GroupState(
            GroupView view, List<Optional<Doubt>> doubts, boolean rebuilding, boolean awaitsDisk, boolean inCare) {
        /** A state that does not speak for these members, given one bit each, as if they were down. */
        GroupState without(int members) {
            List<Optional<Doubt>> others = IntStream.range(0, doubts.size())
                    .mapToObj(index -> doubts.get(index).filter(_ -> (members & (1 << index)) == 0))
                    .toList();
            return new GroupState(view, others, rebuilding, awaitsDisk, inCare);
        }
    }

    List<GroupState> groups();

    /** Every tablet that may own blobs. */
    List<TabletEntry> tablets();

    /** Says that every blob has a quorum on the members themselves, and its part at each home that is up. */
    CompletableFuture<Void> markHealed(GroupState state);

    /** Says that a group with a successor holds nothing any more. */
    CompletableFuture<Void> markEmptied(GroupId group);
}

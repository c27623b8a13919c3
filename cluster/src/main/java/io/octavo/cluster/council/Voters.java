package io.octavo.cluster.council;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Chooses the nodes that keep the map. They change one at a time, and a newcomer is added before another leaves. */
public final class Voters {
    private Voters() {}

    /** Gives a node a vote, or takes it. */
    record Step(NodeId node, boolean votes) {}

    /**
     * What the leader knows of the nodes.
     *
     * @param live those that it has just heard from
     * @param lost those that have been of no use for so long that they are to be replaced
     */
    record Attendance(NodeId leader, Set<NodeId> live, Set<NodeId> lost) {}

    public static List<NodeEntry> of(ClusterMap map) {
        return map.nodes().stream().filter(NodeEntry::voter).toList();
    }

    /** How many voters a map is to have. */
    public static int wanted(ClusterMap map) {
        int nodes = eligible(map).size();
        return nodes >= 5 ? 5 : Math.clamp(nodes, 1, 3);
    }

    static List<NodeId> idsOf(ClusterMap map) {
        return of(map).stream().map(NodeEntry::id).toList();
    }

    static int majorityOf(ClusterMap map) {
        return of(map).size() / 2 + 1;
    }

    /** The next change, if one is due and leaves the live voters in the majority. */
    static Optional<Step> next(ClusterMap map, Attendance attendance) {
        List<NodeEntry> voters = of(map);
        List<NodeEntry> eligible = eligible(map);
        List<NodeEntry> sound = eligible.stream()
                .filter(node -> node.voter() && !attendance.lost.contains(node.id()))
                .toList();
        Predicate<NodeEntry> lives = node -> attendance.live.contains(node.id());
        ToLongFunction<NodeEntry> crowd = node ->
                sound.stream().filter(other -> other.zone().equals(node.zone())).count();
        long live = voters.stream().filter(lives).count();
        int wanted = wanted(map);

        Optional<NodeEntry> leaver = voters.stream()
                .filter(node -> voters.size() > wanted || node.standing() == NodeEntry.Standing.REMOVED)
                .filter(node -> 2 * (live - (lives.test(node) ? 1 : 0)) > voters.size() - 1)
                .min(Comparator.<NodeEntry, Boolean>comparing(sound::contains)
                        .thenComparing(lives::test)
                        .thenComparingLong(node -> -crowd.applyAsLong(node))
                        .thenComparing(node -> node.id().equals(attendance.leader))
                        .thenComparing(NodeEntry::id, Comparator.reverseOrder()));
        if (leaver.isPresent()) {
            return Optional.of(new Step(leaver.get().id(), false));
        }
        long fullest = sound.stream().mapToLong(crowd).max().orElse(0);
        return eligible.stream()
                .filter(node -> !node.voter() && lives.test(node) && 2 * (live + 1) > voters.size() + 1)
                .min(Comparator.comparingLong(crowd))
                .filter(node ->
                        sound.size() < wanted || (live == voters.size() && crowd.applyAsLong(node) + 1 < fullest))
                .map(node -> new Step(node.id(), true));
    }

    /** The members that have a disk for their labels. */
    static List<NodeEntry> eligible(ClusterMap map) {
        Set<NodeId> withDisks = map.disks().stream()
                .filter(disk -> disk.standing().votes())
                .map(disk -> NodeId.of(disk.id()))
                .collect(Collectors.toSet());
        return map.nodes().stream()
                .filter(node -> node.standing() == NodeEntry.Standing.MEMBER && withDisks.contains(node.id()))
                .toList();
    }
}

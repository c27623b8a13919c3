package io.octavo.cluster.council;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VotersTest {
    private ClusterMap map;
    private final List<String> steps = new ArrayList<>();

    @Test
    void keepsThreeOfUpToFourNodesAndFiveOfMore() {
        assertThat(Stream.of("a", "aa", "aaa", "aaaa", "aaaaa", "aaaaaaaa").map(zones -> {
                    start(zones, 1);
                    settle();
                    return Voters.of(map).size();
                }))
                .containsExactly(1, 2, 3, 3, 5, 5);
    }

    @Test
    void spreadsTheVotersSoThatAZoneMayBeLost() {
        start("aaabbbccc", 5);

        settle();

        assertThat(Voters.of(map).stream()
                        .collect(Collectors.groupingBy(NodeEntry::zone, Collectors.counting()))
                        .values())
                .containsExactlyInAnyOrder(2L, 2L, 1L);
    }

    @Test
    void addsANewcomerBeforeALostVoterLeaves() {
        start("aaaa", 3);

        settle(2);

        assertThat(steps).containsExactly("+4", "-2");
    }

    @Test
    void keepsALostVoterThatNobodyCanReplace() {
        start("aaaaa", 5);

        settle(2, 3);

        assertThat(steps).isEmpty();
    }

    @Test
    void takesNoVoteThatTheMajorityNeeds() {
        start("aaa", 3);
        map = map.withNode(new NodeId(2), node -> node.with(NodeEntry.Standing.DRAINING));

        settle(3);

        assertThat(steps).containsExactly("-3");
    }

    /** A node in each zone that a letter names. The first ones vote. */
    private void start(String zones, int voters) {
        NodeEntry first =
                NodeEntry.member(NodeId.FIRST, zones.substring(0, 1), "n1").withVote(true);
        map = ClusterMap.ofFounder(new UUID(1, 2), Bytes.EMPTY, first, List.of("/d"));
        for (int id = 2; id <= zones.length(); id++) {
            boolean votes = id <= voters;
            map = TestCouncils.withNewNode(map, zones.substring(id - 1, id))
                    .withNode(new NodeId(id), node -> node.withVote(votes));
        }
        steps.clear();
    }

    private void settle(int... lostIds) {
        Set<NodeId> lost = IntStream.of(lostIds).mapToObj(NodeId::new).collect(Collectors.toSet());
        Set<NodeId> live = map.nodes().stream()
                .map(NodeEntry::id)
                .filter(id -> !lost.contains(id))
                .collect(Collectors.toSet());
        Voters.Attendance attendance = new Voters.Attendance(NodeId.FIRST, live, lost);
        for (Optional<Voters.Step> next = Voters.next(map, attendance);
                next.isPresent();
                next = Voters.next(map, attendance)) {
            Voters.Step step = next.get();
            map = map.withNode(step.node(), node -> node.withVote(step.votes()));
            steps.add((step.votes() ? "+" : "-") + step.node());
            assertThat(steps).hasSizeLessThan(20);
        }
    }
}

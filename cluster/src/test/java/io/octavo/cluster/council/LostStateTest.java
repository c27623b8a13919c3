package io.octavo.cluster.council;

import static io.octavo.cluster.council.TestCouncils.eventually;
import static io.octavo.cluster.council.TestCouncils.note;
import static io.octavo.cluster.council.TestCouncils.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.council.TestCouncils.Node;
import io.octavo.cluster.council.raft.Delegate;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.label.DiskId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LostStateTest {
    @RegisterExtension
    static final CouncilRig RIG = new CouncilRig();

    private TestCouncils councils;

    @BeforeEach
    void start() {
        councils = RIG.start(3, TestCouncils.NEVER, TestCouncils.PACE);
        councils.write(councils.node(1), "kept");
    }

    @Test
    void aVoterWhoseFolderIsLostOrDamagedComesBackAsAnotherDelegate() throws IOException {
        Node leader = councils.leader();
        Node damaged = councils.allBut(leader).getFirst();
        Delegate oldLeader = councils.delegateOf(leader);
        Delegate oldDamaged = councils.delegateOf(damaged);

        councils.loseFolder(leader);
        councils.awaitVoters(voters -> voters.size() == 3);
        councils.kill(damaged);
        damaged.stopped.join();
        try (Stream<Path> files = Files.walk(damaged.folder)) {
            for (Path log : files.filter(file -> file.getFileName().toString().startsWith("log_"))
                    .toList()) {
                Files.writeString(log, "no log of Ratis begins like this");
            }
        }
        councils.start(damaged);
        councils.awaitVoters(voters -> voters.size() == 3);

        assertThat(councils.leader().council.delegates()).hasSize(3).doesNotContain(oldLeader, oldDamaged);
        councils.kill(councils.allBut(leader).getLast());
        assertThat(councils.read(leader)).containsExactly("kept");
    }

    @Test
    void theLabelsFoundANewReignWhenEveryFolderIsLostWhileRunning() {
        long reign = councils.node(1).council.reign();

        councils.nodes.forEach(councils::loseFolder);

        until(() -> councils.node(2).council.reign() > reign);
        councils.write(councils.node(2), "after");
        councils.awaitVoters(voters -> voters.size() == 3);
        assertThat(councils.read(councils.node(3))).containsExactly("kept", "after");
    }

    @Test
    @Tag("long")
    void aReignIsFoundedOnAMapThatNoOneEntryOfTheLogCanHold() {
        DiskEntry.Site site = new DiskEntry.Site("/" + "d".repeat(1000), "", false, false);
        for (int count = 1000; count <= 5000; count += 1000) {
            List<DiskEntry> added = IntStream.range(0, count)
                    .mapToObj(number -> DiskEntry.member(new DiskId(3, number + 2), 1, site))
                    .toList();
            eventually(() -> councils.node(1)
                    .council
                    .change(map ->
                            map.withDisks(Stream.concat(map.disks().stream().limit(3), added.stream())
                                    .toList())));
        }
        List<DiskEntry> disks = councils.node(1).council.current().disks();
        councils.nodes.forEach(councils::kill);
        councils.nodes.forEach(councils::loseFolder);

        councils.nodes.forEach(councils::start);

        assertThat(councils.write(councils.node(2), "later").disks()).isEqualTo(disks);
    }

    @Test
    @Tag("long")
    void aMapOnOneAbsentNodeIsOutrankedByTheReignThatTheOthersFound() {
        Node absent = councils.leader();
        List<Node> others = councils.allBut(absent);
        others.forEach(node -> node.labelsFail = true);
        var _ = absent.council.change(note("never"));
        until(() -> TestCouncils.notes(absent.copy.map()).contains("never"));
        councils.running().forEach(councils::kill);
        long absentEpoch = absent.copy.map().epoch();
        for (Node node : others) {
            node.labelsFail = false;
            councils.loseFolder(node);
            councils.start(node);
        }

        assertThat(councils.read(others.getFirst())).containsExactly("kept");
        assertThat(others.getFirst().council.current().epoch()).isGreaterThan(absentEpoch);

        councils.start(absent);
        assertThat(councils.read(absent)).containsExactly("kept");
        councils.awaitVoters(voters -> voters.size() == 3);
        councils.kill(others.getFirst());
        assertThat(TestCouncils.notes(councils.write(absent, "after"))).containsExactly("kept", "after");
    }

    @Test
    void aMinorityFoundsNothingAndOneFolderMoreLostIsNoObstacleToAMajority() {
        councils.running().forEach(councils::kill);
        Node first = councils.node(1);
        long promised = first.copy.promised();
        councils.loseFolder(first);
        councils.start(first);

        assertThatThrownBy(first.council.confirm()::join).matches(Fault.UNAVAILABLE::isOf);
        assertThat(first.copy.promised()).isEqualTo(promised);

        councils.start(councils.node(3));
        assertThat(councils.read(first)).containsExactly("kept");
    }

    @Test
    @Tag("long")
    void aVoterWhosePromiseNobodyFollowedUpGetsItsVoteBack() {
        Node stranded = councils.allBut(councils.leader()).getLast();
        councils.kill(stranded);
        long promised = stranded.copy.promised() + 5;
        stranded.copy = new MapCopy(promised, stranded.copy.term(), stranded.copy.map());

        councils.start(stranded);

        until(() -> stranded.council.reign() > promised);
        councils.awaitVoters(voters -> voters.size() == 3);
        assertThat(councils.read(stranded)).containsExactly("kept");
    }
}

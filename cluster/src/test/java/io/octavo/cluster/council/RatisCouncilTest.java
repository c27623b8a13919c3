package io.octavo.cluster.council;

import static io.octavo.cluster.council.TestCouncils.eventually;
import static io.octavo.cluster.council.TestCouncils.note;
import static io.octavo.cluster.council.TestCouncils.notes;
import static io.octavo.cluster.council.TestCouncils.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.council.TestCouncils.Node;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.wire.MemoryNetwork;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import java.io.File;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RatisCouncilTest {
    @RegisterExtension
    static final CouncilRig RIG = new CouncilRig();

    private TestCouncils councils;

    @Test
    void appliesEachRacingChangeOnceAndInItsNodesOrderThoughAnswersAreLost() {
        start(4, TestCouncils.NEVER);
        Node unlucky = councils.allBut(councils.leader()).getLast();
        councils.network.loseAnswers(unlucky.address(), MemoryNetwork.ANY, 0.2);
        List<String> acknowledged = new CopyOnWriteArrayList<>();
        Futures.all(councils.nodes.stream()
                        .map(node -> Futures.inTurn(
                                IntStream.range(10, 20).boxed().toList(),
                                round -> Futures.all(Stream.of("a", "b")
                                        .map(half -> node.id + "-" + round + half)
                                        .map(mark -> node.council
                                                .change(note(mark))
                                                .handle((map, _) -> map != null
                                                        && notes(map).getLast().equals(mark)
                                                        && acknowledged.add(mark)))
                                        .toList())))
                        .toList())
                .join();
        councils.network.heal();
        councils.nodes.forEach(node -> eventually(node.council::settle));

        List<String> notes = councils.read(unlucky);
        assertThat(notes).doesNotHaveDuplicates().containsAll(acknowledged);
        for (Node node : councils.nodes) {
            assertThat(acknowledged).anyMatch(mark -> mark.startsWith(node.id + "-"));
            assertThat(notes.stream()
                            .filter(mark -> mark.startsWith(node.id + "-"))
                            .toList())
                    .isSorted();
        }
    }

    @Test
    void judgesAnEditOnTheLatestMapAndSpendsNoEpochOnOneThatChangesNothing() {
        start(4, TestCouncils.NEVER);
        Node behind = councils.node(4);
        councils.nodes.forEach(node -> councils.network.loseQuestions(node.address(), behind.address(), 1));
        councils.write(councils.node(1), "first");

        ClusterMap seen = eventually(() -> behind.council.change(map -> {
            if (!notes(map).contains("first")) {
                throw new IllegalStateException("refused");
            }
            return map.withNode(behind.id, node -> node.withVote(true));
        }));

        assertThat(seen).isEqualTo(eventually(councils.node(1).council::confirm));
        assertThat(seen.node(behind.id).orElseThrow().voter()).isFalse();
        assertThat(eventually(() -> behind.council.change(map -> map)).epoch()).isEqualTo(seen.epoch());
        assertThatThrownBy(() -> eventually(() -> behind.council.change(ClusterMap::nextEpoch)))
                .hasRootCauseInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void givesEachEditOfABatchAnEpochOfItsOwn() {
        start(1, TestCouncils.NEVER);
        List<String> marks = IntStream.range(0, 3 * Proposer.BATCH_MAX)
                .mapToObj(count -> "m" + count)
                .toList();

        List<ClusterMap> maps = eventually(() -> Futures.all(marks.stream()
                .map(mark -> councils.node(1)
                        .council
                        .change(TestCouncils.noteOnce(mark))
                        .thenApply(councils::witness))
                .toList()));

        assertThat(notes(maps.getLast())).isEqualTo(marks);
    }

    @Test
    void restartsAsAWholeFromItsFolders() {
        start(3, TestCouncils.NEVER);
        councils.write(councils.node(1), "kept");
        councils.stop(councils.leader());
        councils.write(councils.leader(), "later");
        long reign = councils.leader().council.reign();
        councils.running().forEach(councils::kill);

        councils.nodes.forEach(councils::start);

        councils.nodes.forEach(node -> assertThat(councils.read(node)).containsExactly("kept", "later"));
        assertThat(councils.leader().council.reign()).isEqualTo(reign);
    }

    @Test
    void aNodeCatchesUpWithMoreMapsThanAnyOtherRemembers() {
        start(4, TestCouncils.NEVER);
        Node behind = councils.node(4);
        Node source = councils.allBut(councils.leader()).getFirst();
        councils.network.isolate(behind.address());
        IntStream.range(0, 40).forEach(count -> councils.write(source, "m" + count));

        councils.network.heal(behind.address(), MemoryNetwork.ANY);

        assertThat(councils.read(behind)).hasSize(40);
    }

    @Test
    void aSlowLeaderHandsOverToAVoterThatIsNotShunned() {
        start(3, TestCouncils.NEVER);
        Node slow = councils.leader();
        Node sound = councils.allBut(slow).getFirst();
        Node other = councils.allBut(slow).getLast();
        Duration delay = TestCouncils.PACE.elections(0.3);
        councils.network.delay(slow.address(), MemoryNetwork.ANY, delay, delay);
        councils.network.delay(MemoryNetwork.ANY, slow.address(), delay, delay);

        councils.nodes.forEach(node -> node.council.shun(Set.of(slow.id, other.id)));

        TestCouncils.until(sound.council::leads);
        councils.write(other, "later");
        assertThat(councils.read(slow)).containsExactly("later");
    }

    @Test
    void aNodeFindsTheLeaderThoughARoundTripTakesMostOfAnElectionTimeout() {
        start(4, TestCouncils.NEVER);
        Node far = councils.node(4);
        Duration delay = TestCouncils.PACE.elections(0.3);
        councils.write(councils.node(1), "kept");
        councils.kill(far);
        councils.network.delay(far.address(), MemoryNetwork.ANY, delay, delay);
        councils.network.delay(MemoryNetwork.ANY, far.address(), delay, delay);

        councils.start(far);

        assertThat(councils.read(far)).containsExactly("kept");
    }

    @Test
    void goesOnWithoutALeaderThatIsCutOffAndConfirmsNothingThere() {
        start(3, TestCouncils.NEVER);
        Node old = councils.leader();
        councils.write(old, "before");
        councils.read(old);

        councils.network.isolate(old.address());
        CompletableFuture<ClusterMap> read = old.council.confirm();
        CompletableFuture<ClusterMap> change = old.council.change(note("lost"));
        councils.write(councils.allBut(old).getFirst(), "after");

        assertThatThrownBy(read::join).matches(Fault.UNAVAILABLE::isOf);
        assertThatThrownBy(change::join).matches(Fault.UNAVAILABLE::isOf);
        councils.network.heal();
        eventually(old.council::settle);
        assertThat(councils.read(old)).containsExactly("before", "after");
    }

    @Test
    @Tag("long")
    void goesOnWhenTheLeaderCanSendButNotReceive() {
        start(3, TestCouncils.NEVER);
        Node deaf = councils.leader();
        councils.network.cut(MemoryNetwork.ANY, deaf.address());

        councils.write(councils.allBut(deaf).getFirst(), "after");

        councils.network.heal();
        assertThat(councils.read(deaf)).containsExactly("after");
    }

    @Test
    void putsNoMapIntoEffectThatTooFewLabelsHoldAndSettlesIt() {
        start(3, TestCouncils.NEVER);
        Node leader = councils.leader();
        councils.allBut(leader).forEach(node -> node.labelsFail = true);

        assertThatThrownBy(leader.council.change(note("doubtful"))::join).matches(Fault.UNAVAILABLE::isOf);
        assertThat(councils.nodes)
                .allMatch(node -> notes(node.council.current()).isEmpty());

        councils.nodes.forEach(node -> node.labelsFail = false);
        List<String> settled = notes(eventually(leader.council::settle));
        assertThat(notes(councils.write(leader, "next")))
                .hasSize(settled.size() + 1)
                .endsWith("next");
    }

    @Test
    void growsFromOneVoterToFiveAndShrinksAsNodesDrainTheLeaderFirst() {
        start(1, TestCouncils.NEVER);
        councils.growTo(5);
        Node first = councils.leader();
        List<Node> rest = councils.allBut(first);

        drain(first);
        councils.awaitVoters(voters -> voters.size() == 3 && !voters.contains(first.id));
        until(() -> !Files.exists(first.folder.resolve("council")));
        rest.subList(1, 4).forEach(this::drain);
        councils.awaitVoters(List.of(rest.getFirst().id)::equals);

        councils.allBut(rest.getFirst()).forEach(councils::kill);
        assertThat(notes(councils.write(rest.getFirst(), "alone"))).containsExactly("alone");
    }

    @Test
    void replacesADeadLeaderAsAVoterSoThatAnotherMayDie() {
        start(4, Duration.ZERO);
        Node dead = councils.leader();
        councils.kill(dead);

        councils.awaitVoters(voters -> voters.size() == 3 && !voters.contains(dead.id));
        councils.kill(councils.leader());
        councils.write(councils.running().getFirst(), "after");

        councils.start(dead);
        assertThat(councils.read(dead)).containsExactly("after");
    }

    @Test
    void purgesTheLogAndGivesASnapshotToAVoterThatWasAway() {
        start(3, TestCouncils.NEVER);
        Node leader = councils.leader();
        Node away = councils.allBut(leader).getFirst();
        Node third = councils.allBut(leader).getLast();
        councils.kill(away);
        IntStream.range(0, 60).forEach(count -> councils.write(leader, "m" + count));
        until(() -> fileNames(leader).noneMatch(name -> name.startsWith("log_0-") || name.equals("log_inprogress_0")));
        assertThat(fileNames(away)).noneMatch(name -> name.startsWith("snapshot."));

        councils.start(away);
        councils.kill(third);
        councils.write(leader, "away");
        assertThat(fileNames(away)).anyMatch(name -> name.startsWith("snapshot."));

        councils.kill(leader);
        councils.kill(away);
        councils.start(third);
        councils.start(away);
        assertThat(councils.read(third)).contains("m0", "m59", "away");
    }

    private void start(int nodes, Duration deadAfter) {
        councils = RIG.start(nodes, deadAfter, TestCouncils.PACE);
    }

    private void drain(Node node) {
        eventually(() ->
                node.council.change(map -> map.withNode(node.id, entry -> entry.with(NodeEntry.Standing.DRAINING))));
    }

    /** Files come and go meanwhile, which {@link File} takes quietly. */
    private static Stream<String> fileNames(Node node) {
        return namesUnder(node.folder.toFile());
    }

    private static Stream<String> namesUnder(File file) {
        return Stream.concat(
                Stream.of(file.getName()),
                Stream.ofNullable(file.listFiles()).flatMap(Stream::of).flatMap(RatisCouncilTest::namesUnder));
    }
}

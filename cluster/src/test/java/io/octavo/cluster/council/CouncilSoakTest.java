package io.octavo.cluster.council;

import static io.octavo.cluster.council.TestCouncils.notes;
import static io.octavo.cluster.wire.MemoryNetwork.ANY;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.council.TestCouncils.Node;
import io.octavo.cluster.council.raft.Pace;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class CouncilSoakTest {
    @RegisterExtension
    static final CouncilRig RIG = new CouncilRig();

    private final List<String> acknowledged = new CopyOnWriteArrayList<>();
    private final List<String> staleReads = new CopyOnWriteArrayList<>();
    private final AtomicLong marks = new AtomicLong();

    /** How many marks the longest answer so far has had. No later answer may have fewer. */
    private final AtomicInteger seen = new AtomicInteger();

    private TestCouncils councils;
    private volatile boolean over;

    /** The seed decides the mishaps, but not how the threads interleave. */
    @ParameterizedTest
    @ValueSource(ints = {3, 4, 6})
    void losesNoChangeAndGivesNoStaleMapWhateverHappens(int nodes) {
        long seed = Long.getLong("seed", 1);
        Random random = new Random(seed + nodes);
        councils = RIG.start(nodes, Duration.ZERO, TestCouncils.PACE);
        List<CompletableFuture<Void>> clients = councils.nodes.stream()
                .flatMap(node -> Stream.of(keepCalling(node, this::write), keepCalling(node, RatisCouncil::confirm)))
                .toList();

        for (int round = 0; round < Integer.getInteger("rounds", 40); round++) {
            for (int count = random.nextInt(1, 5); count > 0; count--) {
                cause(random);
                councils.scheduler
                        .sleep(TestCouncils.PACE.elections(random.nextDouble(4)))
                        .join();
            }
            mend();
            councils.write(councils.nodes.get(random.nextInt(nodes)), "round" + round);
        }
        over = true;
        Futures.all(clients).join();

        councils.awaitVoters(voters -> voters.size() == (nodes >= 5 ? 5 : 3));
        assertThat(staleReads).as("seed %d", seed).isEmpty();
        assertThat(acknowledged).isNotEmpty();
        assertThat(councils.read(councils.node(1)))
                .as("seed %d", seed)
                .doesNotHaveDuplicates()
                .containsAll(acknowledged);
    }

    @Test
    void aVoterThatIsDeafOrMuteOrAwayNeitherDeposesTheLeaderNorStallsIt() {
        councils = RIG.start(3, TestCouncils.NEVER, Pace.USUAL);
        Node leader = councils.leader();
        String odd = councils.allBut(leader).getFirst().address();
        long term = leader.council.term();

        for (Runnable mishap : List.<Runnable>of(
                () -> councils.network.cut(ANY, odd),
                () -> councils.network.cut(odd, ANY),
                () -> councils.network.cutBothWays(leader.address(), odd))) {
            mishap.run();
            for (int step = 0; step < 10; step++) {
                write(leader.council).join();
                councils.scheduler.sleep(Pace.USUAL.elections(0.5)).join();
            }
            councils.network.heal();
            councils.nodes.forEach(councils::read);
        }

        assertThat(councils.nodes).allMatch(node -> node.council.term() == term);
    }

    private void cause(Random random) {
        Node any = councils.nodes.get(random.nextInt(councils.nodes.size()));
        Node other = councils.nodes.get(random.nextInt(councils.nodes.size()));
        Node victim = random.nextBoolean()
                ? any
                : councils.running().stream()
                        .filter(node -> node.council.leads())
                        .findAny()
                        .orElse(any);
        switch (random.nextInt(9)) {
            case 0 -> councils.network.isolate(victim.address());
            case 1 -> councils.network.cut(ANY, victim.address());
            case 2 -> councils.network.cut(victim.address(), other.address());
            case 3 -> councils.network.loseAnswers(ANY, victim.address(), 0.3);
            case 4 -> councils.network.delay(victim.address(), ANY, Duration.ZERO, TestCouncils.PACE.elections(3));
            case 5 -> councils.loseFolder(victim);
            case 6 -> victim.labelsFail = true;
            case 7 -> List.of(victim, any, other).forEach(councils::loseFolder);
            default -> councils.running().stream().filter(victim::equals).forEach(councils::kill);
        }
    }

    private void mend() {
        councils.network.heal();
        for (Node node : councils.nodes) {
            node.labelsFail = false;
            if (node.council == null) {
                councils.start(node);
            }
        }
    }

    private CompletableFuture<ClusterMap> write(RatisCouncil council) {
        String mark = Long.toString(marks.incrementAndGet());
        return council.change(TestCouncils.note(mark)).thenApply(map -> {
            acknowledged.add(mark);
            return map;
        });
    }

    private CompletableFuture<Void> keepCalling(Node node, Function<RatisCouncil, CompletableFuture<ClusterMap>> call) {
        return Futures.repeat(() -> {
            RatisCouncil council = node.council;
            CompletableFuture<?> called = council == null ? Futures.done() : check(node, () -> call.apply(council));
            return called.thenCompose(_ -> councils.scheduler.sleep(Duration.ofMillis(50)))
                    .thenApply(_ -> !over);
        });
    }

    private CompletableFuture<?> check(Node node, Supplier<CompletableFuture<ClusterMap>> call) {
        int before = seen.get();
        return call.get()
                .thenAccept(map -> {
                    int count = notes(councils.witness(map)).size();
                    if (count < before) {
                        staleReads.add(
                                "node " + node.id + " saw " + count + " marks after " + before + " had been seen");
                    }
                    seen.accumulateAndGet(count, Math::max);
                })
                .exceptionallyCompose(failure ->
                        Fault.UNAVAILABLE.isOf(failure) ? Futures.done() : CompletableFuture.failedFuture(failure));
    }
}

package io.octavo.cluster.node;

import static io.octavo.cluster.node.TestNodes.eventually;
import static io.octavo.cluster.node.TestNodes.eventuallyDone;
import static io.octavo.cluster.node.TestNodes.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.coordinator.StoreStatus.NodeState;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.disks.DiskRefusedException;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.node.TestNodes.Running;
import io.octavo.cluster.wire.MemoryNetwork;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who is a node of a cluster, and what one that is not may do. */
class NodesTest {
    private static final Bytes CONTENT = Bytes.utf8("the only copy of something ".repeat(4000));

    @TempDir
    Path root;

    private TestNodes cluster;

    @BeforeEach
    void prepare() {
        cluster = new TestNodes(root);
    }

    @AfterEach
    void stop() {
        cluster.close();
    }

    @Test
    void aProcessStopsServingWhenAnotherStartsAsItsNode() {
        Running old = cluster.found(1, Species.NONE).getFirst();
        eventually(old.catalog().buckets()::list);

        eventuallyDone(() -> old.coordinator().leases().dismissal().isPresent()
                ? Futures.done()
                : old.coordinator()
                        .keeper()
                        .change(map -> map.withNode(old.coordinator().self(), NodeEntry::startedAgain)));

        assertRefusesBecause(old, "another process");
    }

    @Test
    @Tag("long")
    void aRemovedNodeStopsServingAndSaysWhy() {
        List<Running> nodes = cluster.found(4, Species.MIRROR_3);
        Running leaving = nodes.getFirst();
        Running staying = nodes.getLast();
        AccessKey key = new AccessKey("id", "secret", UserId.ROOT);
        eventually(() -> staying.catalog().accessKeys().addFirst(key));

        eventuallyDone(() -> staying.coordinator().nodes().drain(leaving.address()));
        soon().until(() -> staying.status().nodes().stream().anyMatch(node -> node.state() == NodeState.DRAINED));
        assertThat(eventually(() -> leaving.catalog().accessKeys().find(key.id())))
                .contains(key);
        // It has yet to hear of its removal when the key is revoked.
        cluster.network.isolate(leaving.address());
        eventuallyDone(() -> staying.coordinator().nodes().remove(leaving.address()));
        staying.catalog().accessKeys().remove(key.id());

        assertThatThrownBy(() -> leaving.catalog().accessKeys().find(key.id())).matches(Fault.UNAVAILABLE::isOf);
        cluster.network.heal();
        soon().untilAsserted(() -> assertRefusesBecause(leaving, "removed"));
        cluster.awaitHealthy(nodes.subList(1, 4));
    }

    @Test
    @Tag("long")
    void aNodeThatIsStoppingCountsAsStoppedAlready() {
        List<Running> nodes = cluster.found(3, Species.MIRROR_3);
        Running asked = nodes.getFirst();
        soon().until(() -> asked.coordinator().nodes().objectionsToStopping(List.of("n2")), List::isEmpty);

        var _ = nodes.getLast().coordinator().presence().leave();
        soon().until(() -> asked.coordinator().presence().pulses().stream().anyMatch(pulse -> pulse.leaving()));

        assertThat(asked.coordinator().nodes().objectionsToStopping(List.of("n2")))
                .anyMatch(objection -> objection.contains("too few disks"));
    }

    @Test
    @Tag("long")
    void ofTwoDrainsThatLeaveTooFewDisksTogetherOneIsRefused() {
        List<Running> nodes = cluster.found(4, Species.MIRROR_3);
        List<Running> followers =
                nodes.stream().filter(node -> !node.leads()).limit(2).toList();
        // Each reads the map before the other has changed it.
        cluster.network.delay(MemoryNetwork.ANY, MemoryNetwork.ANY, Duration.ofMillis(40), Duration.ofMillis(40));

        List<CompletableFuture<Boolean>> refusals = followers.stream()
                .map(node -> node.coordinator()
                        .nodes()
                        .drain(node.address())
                        .handle((_, failure) ->
                                failure != null && Futures.cause(failure) instanceof DiskRefusedException))
                .toList();

        assertThat(Futures.await(Futures.all(refusals))).containsExactlyInAnyOrder(true, false);
    }

    @Test
    @Tag("long")
    void aNodeJoinsThoughTheFirstMemberThatItNamesIsCutOff() {
        cluster.found(3, Species.MIRROR_3);
        cluster.network.cutBothWays("n1", "n2");
        cluster.network.cutBothWays("n1", "n3");

        CompletableFuture<Running> added = cluster.start("n4", List.of("n1", "n2"), null);

        soon().until(added::isDone);
        assertThat(added.join().coordinator().map().nodes()).hasSize(4);
    }

    @Test
    @Tag("long")
    void aLeaderThatTheOthersFindSlowHandsOver() {
        List<Running> nodes = cluster.found(4, Species.MIRROR_3);
        Running slow = soon().until(() -> nodes.stream().filter(Running::leads).toList(), all -> all.size() == 1)
                .getFirst();
        // Too short for Ratis to hold an election of its own accord.
        Duration delay = Duration.ofMillis(40);

        cluster.network.delay(slow.address(), MemoryNetwork.ANY, delay, delay);
        cluster.network.delay(MemoryNetwork.ANY, slow.address(), delay, delay);

        soon().until(() -> !slow.leads() && nodes.stream().anyMatch(Running::leads));
        nodes.forEach(node -> eventually(node.catalog().buckets()::list));
    }

    /** As when each machine was first tried out alone. */
    @Test
    @Tag("long")
    void saysSoWhenAPeerBelongsToAnotherStore() {
        Running first = cluster.found(1, Species.NONE).getFirst();
        cluster.start("m1", List.of("m1"), Species.NONE).join();
        cluster.kill(first);

        Running again = cluster.start("n1", List.of("m1", "n1"), null).join();

        soon().untilAsserted(() -> assertThat(again.status().ownProblems())
                .singleElement()
                .asString()
                .contains("m1, which --peers names, belongs to another store"));
        assertThat(again.status().isHealthy()).isFalse();
    }

    @Test
    @Tag("long")
    void aFollowerAddsADiskAndReencodesAndTheOthersThenServeAlone() {
        List<Running> nodes = cluster.found(3, Species.MIRROR_3);
        Running follower =
                nodes.stream().filter(node -> !node.leads()).findFirst().orElseThrow();
        BucketId bucket = follower.catalog()
                .buckets()
                .create("bucket", UserId.ROOT, "", Map.of(), false)
                .id();
        List<ObjectName> names = IntStream.range(0, 20)
                .mapToObj(index -> new ObjectName(bucket, "key" + index))
                .toList();
        names.forEach(name -> put(follower.catalog().objects(), name));

        Futures.await(follower.coordinator().commands().add(root.resolve("added"), false));
        Futures.await(follower.coordinator().commands().reencode(Species.BLOCK_2_1));
        cluster.awaitHealthy(nodes);

        assertThat(follower.status().groups()).allMatch(group -> group.species() == Species.BLOCK_2_1);
        assertThat(follower.status().disks()).hasSize(4).allMatch(disk -> disk.slots() > 0);
        cluster.kill(nodes.stream()
                .filter(node -> !node.equals(follower))
                .findFirst()
                .orElseThrow());
        names.forEach(name -> assertThat(eventually(() -> get(follower.catalog().objects(), name)))
                .isEqualTo(CONTENT));
    }

    private static void assertRefusesBecause(Running node, String reason) {
        assertThatThrownBy(() -> node.catalog().buckets().list())
                .matches(Fault.UNAVAILABLE::isOf)
                .hasMessageContaining(reason);
        assertThat(node.coordinator().leases().acquire(TabletEntry.SYSTEM)).failsWithin(Duration.ofSeconds(60));
        assertThat(node.status().isAvailable()).isFalse();
        assertThat(node.status().ownProblems()).singleElement().asString().contains(reason);
    }

    private static void put(StoredObjects objects, ObjectName name) {
        try (Draft draft = objects.draft(name, CONTENT.length())) {
            draft.write(CONTENT);
            objects.put(
                    draft, new Attributes(UserId.ROOT, List.of(), List.of()), new Digests("", null), Condition.NONE);
        }
    }

    private static Bytes get(StoredObjects objects, ObjectName name) {
        List<Bytes> slices = new ArrayList<>();
        try (Download download = objects.open(name, null).orElseThrow()) {
            download.read(0, download.info().size(), slices::add);
        }
        return Bytes.concat(slices);
    }
}

package io.octavo.cluster.council;

import static org.awaitility.Awaitility.await;

import io.octavo.cluster.council.raft.Charter;
import io.octavo.cluster.council.raft.Delegate;
import io.octavo.cluster.council.raft.Pace;
import io.octavo.cluster.council.raft.Replica;
import io.octavo.cluster.disks.Labels;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.MemoryNetwork;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskId;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Councils with real Ratis folders, on a network in memory and with labels in memory. Node N is at the address "nN". */
final class TestCouncils {
    static final Pace PACE = new Pace(Duration.ofMillis(200), 16);
    static final Duration NEVER = Duration.ofHours(1);

    private static final Duration LIMIT = Duration.ofSeconds(60);

    /** What outlasts a node's process. */
    static final class Node {
        final NodeId id;
        volatile Path folder;
        volatile MapCopy copy;
        volatile boolean labelsFail;
        volatile RatisCouncil council;
        volatile CompletableFuture<Void> stopped = Futures.done();

        Node(NodeId id, Path folder, MapCopy copy) {
            this.id = id;
            this.folder = folder;
            this.copy = copy;
        }

        String address() {
            return "n" + id;
        }
    }

    /** The labels as one process has them. It writes nothing once it has been killed. */
    private record Disks(Node node, CompletableFuture<Void> life) implements Labels {
        @Override
        public MapCopy newest() {
            return node.copy;
        }

        @Override
        public CompletableFuture<Void> write(MapCopy later) {
            if (node.labelsFail || life.isDone()) {
                return CompletableFuture.failedFuture(
                        Post.unavailable("the disks of node " + node.id + " are out of service"));
            }
            node.copy = later;
            return Futures.done();
        }
    }

    final SystemScheduler scheduler = new SystemScheduler();
    final MemoryNetwork network = new MemoryNetwork(scheduler, new Random(1));
    final List<Node> nodes = new CopyOnWriteArrayList<>();

    private final Path root;
    private final Duration deadAfter;
    private final Pace pace;
    private final Random random = new Random(2);
    private final Map<Long, ClusterMap> mapsInEffect = new ConcurrentHashMap<>();
    private final Map<Node, Disks> disks = new ConcurrentHashMap<>();
    private final List<String> violations = new CopyOnWriteArrayList<>();

    /** Starts nodes whose labels hold the same map, and waits until they have founded a reign. */
    TestCouncils(Path root, int count, Duration deadAfter, Pace pace) {
        this.root = root;
        this.deadAfter = deadAfter;
        this.pace = pace;
        NodeEntry founder = NodeEntry.member(NodeId.FIRST, "", "n1").withVote(true);
        ClusterMap map = ClusterMap.ofFounder(new UUID(1, 2), Bytes.EMPTY, founder, List.of("/d"));
        for (int id = 2; id <= count; id++) {
            boolean votes = id <= votersFor(count);
            map = withNewNode(map, "").withNode(new NodeId(id), node -> node.withVote(votes));
        }
        for (NodeEntry node : map.nodes()) {
            add(node.id(), new MapCopy(0, 0, map));
        }
        awaitVoters(voters -> voters.size() == votersFor(count));
        nodes.forEach(this::read);
    }

    /** With a node more, which has one disk. */
    static ClusterMap withNewNode(ClusterMap map, String zone) {
        int id = map.nodes().size() + 1;
        return map.withNewNode(zone, "n" + id)
                .withNewDisk(DiskEntry.member(new DiskId(id, 1), 1, new DiskEntry.Site("/d", "", false, false)));
    }

    /** An edit that shows how often, and in what order, it has been applied: it appends a mark to the key check. */
    static UnaryOperator<ClusterMap> note(String mark) {
        return map -> new ClusterMap(
                map.store(),
                Bytes.utf8(map.keyCheck().toUtf8() + mark + " "),
                map.epoch(),
                map.nodes(),
                map.disks(),
                map.groups(),
                map.successions(),
                map.tablets());
    }

    static UnaryOperator<ClusterMap> noteOnce(String mark) {
        return map -> notes(map).contains(mark) ? map : note(mark).apply(map);
    }

    static List<String> notes(ClusterMap map) {
        return Pattern.compile(" ")
                .splitAsStream(map.keyCheck().toUtf8())
                .filter(mark -> !mark.isEmpty())
                .toList();
    }

    static void until(Callable<Boolean> condition) {
        await().atMost(LIMIT).pollInterval(Duration.ofMillis(10)).until(condition);
    }

    /** On a machine that is busy enough, any single call may run out of time. */
    static <T> T eventually(Supplier<CompletableFuture<T>> call) {
        return await().atMost(LIMIT)
                .pollInterval(Duration.ofMillis(1))
                .ignoreExceptionsMatching(Fault.UNAVAILABLE::isOf)
                .until(() -> call.get().join(), _ -> true);
    }

    /** Has a mark noted once. */
    ClusterMap write(Node node, String mark) {
        return eventually(() -> node.council.change(noteOnce(mark)));
    }

    List<String> read(Node node) {
        return notes(eventually(node.council::confirm));
    }

    Node node(int id) {
        return nodes.get(id - 1);
    }

    List<Node> running() {
        return nodes.stream().filter(node -> node.council != null).toList();
    }

    Node leader() {
        return await().atMost(LIMIT)
                .pollInterval(Duration.ofMillis(10))
                .until(
                        () -> running().stream()
                                .filter(node -> node.council.leads())
                                .toList(),
                        all -> all.size() == 1)
                .getFirst();
    }

    List<Node> allBut(Node one) {
        return running().stream().filter(node -> !node.equals(one)).toList();
    }

    TestCouncils growTo(int count) {
        while (nodes.size() < count) {
            NodeId id = new NodeId(nodes.size() + 1);
            RatisCouncil member = running().getFirst().council;

            ClusterMap joined =
                    eventually(() -> member.change(map -> map.node(id).isPresent() ? map : withNewNode(map, "")));
            add(id, new MapCopy(member.reign(), member.reign(), joined));
        }
        awaitVoters(voters -> voters.size() == votersFor(count));
        return this;
    }

    /** Waits until the map has such voters, and all of them that run are delegates that the leader counts on. */
    void awaitVoters(Predicate<List<NodeId>> wanted) {
        until(() -> running().stream().filter(node -> node.council.leads()).anyMatch(leader -> {
            List<NodeId> voters = Voters.idsOf(leader.council.current());
            Set<Delegate> delegates = leader.council.delegates();
            return wanted.test(voters)
                    && delegates.stream().map(Delegate::node).sorted().toList().equals(voters)
                    && running().stream()
                            .filter(node -> voters.contains(node.id))
                            .allMatch(node ->
                                    node.council.delegates().equals(delegates) && delegates.contains(delegateOf(node)));
        }));
    }

    /** One of no reign unless the node's folder has a charter. */
    Delegate delegateOf(Node node) {
        try {
            return Replica.charterIn(node.folder.resolve("council"))
                    .map(Charter::delegate)
                    .orElse(new Delegate(0, node.id, 0));
        } catch (IOException _) {
            return new Delegate(0, node.id, 0);
        }
    }

    void start(Node node) {
        node.stopped.join();
        Disks labels = new Disks(node, new CompletableFuture<>());
        disks.put(node, labels);
        node.council = RatisCouncil.start(
                new CouncilServices(
                        node.id,
                        network.attach(node.address()),
                        labels,
                        () -> node.folder,
                        scheduler,
                        random,
                        deadAfter),
                pace);
        AtomicLong last = new AtomicLong(MapDelta.NO_MAP);
        node.council.listen(map -> {
            if (last.getAndSet(map.epoch()) >= map.epoch()) {
                violations.add("node " + node.id + " went back to epoch " + map.epoch());
            }
            witness(map);
        });
    }

    /** Fails the test in the end if another map has been seen with the same epoch. */
    ClusterMap witness(ClusterMap map) {
        if (!mapsInEffect.computeIfAbsent(map.epoch(), _ -> map).equals(map)) {
            violations.add("epoch " + map.epoch() + " names two maps");
        }
        return map;
    }

    /** Stops a node in good order. */
    void stop(Node node) {
        node.council.stop().join();
        kill(node);
    }

    /** Its files are let go of a little later. */
    void kill(Node node) {
        RatisCouncil council = node.council;
        node.council = null;
        network.detach(node.address());
        disks.remove(node).life.complete(null);
        node.stopped = council.stop();
    }

    /** As when the disk under it dies, and the node turns to another. */
    void loseFolder(Node node) {
        node.folder = root.resolve(node.address() + "-" + random.nextLong());
    }

    /** Completes once all files have been let go of. */
    CompletableFuture<Void> killAll() {
        running().forEach(this::kill);
        return Futures.all(nodes.stream().map(node -> node.stopped).toList()).thenRun(scheduler::close);
    }

    List<String> violations() {
        return violations;
    }

    private static int votersFor(int nodes) {
        return nodes >= 5 ? 5 : Math.min(nodes, 3);
    }

    private void add(NodeId id, MapCopy copy) {
        Node node = new Node(id, root.resolve("n" + id), copy);
        start(node);
        nodes.add(node);
    }
}

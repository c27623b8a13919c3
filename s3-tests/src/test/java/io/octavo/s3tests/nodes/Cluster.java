package io.octavo.s3tests.nodes;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/**
 * Nodes on loopback addresses of their own, which reach each other through a {@link Switchboard}. Closing it kills them,
 * copies their logs into the test's report, and fails if one of them has logged an error.
 */
public final class Cluster implements AutoCloseable {
    public static final String SECRET = "only-for-tests-0123456789abcdefghijklmnop";

    private final Path root;
    private final List<Object> flags;
    private final Subnet subnet = Subnet.claim();
    private final Switchboard network = new Switchboard();
    private final Logs logs = new Logs();
    private final List<Node> everyNode = new ArrayList<>();
    private final List<Node> members = new ArrayList<>();

    /** A cluster without nodes so far. All of them will get these flags. */
    public Cluster(Path root, Object... flags) throws IOException {
        this.root = root;
        this.flags = List.of(flags);
    }

    /** A blank machine, which is neither running nor a member. */
    public Node newNode(int disks, Object... ownFlags) throws IOException {
        String name = "node" + (everyNode.size() + 1);
        List<Object> all = Stream.concat(flags.stream(), Stream.of(ownFlags)).toList();
        Node node = new Node(name, subnet.nextHost(), Store.create(root.resolve(name), disks), all, logs);
        node.plugInto(network);
        everyNode.add(node);
        return node;
    }

    /** Starts so many founders together, and waits until they are healthy. */
    public List<Node> found(int nodes, int disksEach) throws IOException {
        List<Node> founders = new ArrayList<>();
        for (int index = 0; index < nodes; index++) {
            founders.add(newNode(disksEach));
        }
        found(founders);
        return founders;
    }

    public void found(List<Node> founders) throws IOException {
        members.addAll(founders);
        start(founders);
        awaitHealthy();
    }

    /** Starts a blank node that names one member, and waits until it has joined. */
    public Node join(int disks) throws IOException {
        Node node = newNode(disks);
        node.launch(node.serve(List.of(witness())));
        node.server();
        members.add(node);
        return node;
    }

    /** Takes note that a node has become a member in some other way. */
    public void enrol(Node node) {
        members.add(node);
    }

    /** Takes note that a node has been removed, and ends its process. */
    public void forget(Node node) throws IOException {
        members.remove(node);
        if (node.isRunning()) {
            node.kill();
        }
    }

    /** Starts members together, with all members as peers, and waits for their banners. */
    public void start(List<Node> nodes) throws IOException {
        for (Node node : nodes) {
            node.launch(node.serve(members));
        }
        for (Node node : nodes) {
            node.server();
        }
    }

    public void start(Node node) throws IOException {
        start(List.of(node));
    }

    public List<Node> members() {
        return List.copyOf(members);
    }

    public List<Node> running() {
        return members.stream().filter(Node::isRunning).toList();
    }

    /** The running members other than these. */
    public List<Node> others(Node... nodes) {
        return running().stream().filter(node -> !List.of(nodes).contains(node)).toList();
    }

    /** A running member other than these. */
    public Node witness(Node... notThese) {
        return others(notThese).getFirst();
    }

    public Switchboard network() {
        return network;
    }

    /** Puts a line among the nodes' logs. */
    public void note(String event) {
        logs.note(event);
    }

    public ClusterStatus status(Node asked) throws IOException {
        return new ClusterStatus(asked.server().report().json());
    }

    /** The first status of a node that passes the test. A timeout shows the last that did not. */
    public ClusterStatus await(Node asked, String what, Predicate<ClusterStatus> test) throws IOException {
        asked.server();
        return Awaitility.await(asked + " says that " + what)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(250))
                .atMost(ChildProcess.PATIENCE)
                .until(() -> status(asked), test);
    }

    /** Waits until each running member has said that the cluster is healthy, with every running member up. */
    public ClusterStatus awaitHealthy() throws IOException {
        List<ClusterStatus> answers = new ArrayList<>();
        for (Node asked : running()) {
            answers.add(await(
                    asked,
                    "all is healthy",
                    status -> status.isHealthy()
                            && running().stream()
                                    .allMatch(node -> status.stateOf(node).equals("up"))));
        }
        logs.note("all is healthy");
        return answers.getLast();
    }

    /** Mends the network and starts the members that are not running, as after a test that failed half way. */
    public void restore() throws IOException {
        network.mend();
        start(members.stream().filter(node -> !node.isRunning()).toList());
    }

    /** Copies what the nodes have logged since the last call into the test's report, and checks it for errors. */
    public void checkLogs() throws IOException {
        for (Node node : everyNode) {
            node.collectLog();
        }
        assertThat(logs.print()).as("errors in the logs").isEmpty();
        assertThat(network.strangers())
                .as("sources of connections that are not a node's own address, and so escape every partition")
                .isEmpty();
    }

    @Override
    public void close() throws IOException {
        try (subnet;
                network) {
            for (Node node : everyNode) {
                if (node.isRunning()) {
                    node.end();
                }
            }
        }
        checkLogs();
    }
}

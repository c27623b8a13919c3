package io.octavo.s3tests.nodes;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One machine of a cluster: its addresses and folders, which last, and its {@code octavo serve}, which comes and goes. */
public final class Node {
    private static final int S3_PORT = 17_000;
    private static final int ADMIN_PORT = 17_001;
    private static final int ADVERTISED_PORT = 17_002;
    private static final int LISTENING_PORT = 17_003;

    private final String name;
    private final InetAddress host;
    private final Store store;
    private final List<Object> flags;
    private final Logs logs;
    private @Nullable ChildProcess process;
    private @Nullable Server server;
    private int logCollected;

    Node(String name, InetAddress host, Store store, List<Object> flags, Logs logs) {
        this.name = name;
        this.host = host;
        this.store = store;
        this.flags = flags;
        this.logs = logs;
    }

    public String name() {
        return name;
    }

    public InetAddress host() {
        return host;
    }

    public Store store() {
        return store;
    }

    /** The cluster address, by which other nodes and {@code octavo node} know it. */
    public String address() {
        return at(ADVERTISED_PORT);
    }

    /** Stays the same over restarts. */
    public Endpoint endpoint() {
        return new Endpoint(URI.create("http://" + at(S3_PORT)), Store.ROOT_KEY, Optional.empty());
    }

    public boolean isRunning() {
        return process != null;
    }

    /** Waits for the banner if the node has only just been launched. */
    public Server server() throws IOException {
        if (server == null) {
            server = Server.awaitReady(process());
        }
        return server;
    }

    public ChildProcess process() {
        return requireNonNull(process, name + " is not running");
    }

    /** The command that runs it as a lone node. */
    public Command serveAlone() throws IOException {
        return store.serveAt(at(S3_PORT), at(ADMIN_PORT))
                .arguments("--memory", "512MiB")
                .arguments(flags.toArray());
    }

    /** The command that runs it as a node of a cluster. */
    public Command serve(List<Node> peers) throws IOException {
        Command serve = serveAlone()
                .arguments("--cluster-address", address(), "--cluster-listen", at(LISTENING_PORT))
                .variable("OCTAVO_CLUSTER_SECRET", Cluster.SECRET);
        return peers.isEmpty()
                ? serve
                : serve.arguments("--peers", peers.stream().map(Node::address).collect(Collectors.joining(",")));
    }

    /** Starts the process, and does not wait for it. */
    public void launch(Command serve) throws IOException {
        assertThat(process).as("an earlier process of %s", name).isNull();
        logs.note(name + " starts at " + address());
        process = serve.start();
    }

    /** Waits until the process answers at its admin address, which it does before it has joined a cluster. */
    public void awaitLive() {
        await(name + " is live")
                .atMost(ChildProcess.PATIENCE)
                .ignoreExceptions()
                .untilAsserted(() -> {
                    URI.create("http://" + at(ADMIN_PORT) + "/health/live")
                            .toURL()
                            .openStream()
                            .close();
                });
    }

    /** {@code kill -9}. */
    public void kill() throws IOException {
        logs.note(name + " is killed");
        end();
    }

    /** Sends SIGTERM, and expects an orderly end. */
    public void stop() throws IOException {
        logs.note(name + " is told to stop");
        server().stop().output();
        end();
    }

    public void pause() throws IOException {
        logs.note(name + " gets SIGSTOP");
        process().signal("STOP");
    }

    public void resume() throws IOException {
        logs.note(name + " gets SIGCONT");
        process().signal("CONT");
    }

    public void wipeDisk(int index) throws IOException {
        logs.note(name + " loses disk " + index);
        if (isRunning()) {
            logs.expect("Disk " + store.disk(index) + " is out of service");
        }
        Folders.empty(store.disk(index));
    }

    /** Empties the state folder, which is by default on a disk. A node has none until it has had a tablet or a vote. */
    public void wipeState() throws IOException {
        for (Path folder : stateFolders()) {
            logs.note(name + " loses " + folder);
            Folders.empty(folder);
        }
    }

    /** Empties every disk, and with them the state folder. */
    public void wipe() throws IOException {
        for (int index = 0; index < store.disks().size(); index++) {
            wipeDisk(index);
        }
    }

    public int diskUnderState() {
        return store.disks().indexOf(stateFolders().getFirst().getParent());
    }

    @Override
    public String toString() {
        return name;
    }

    void plugInto(Switchboard switchboard) throws IOException {
        switchboard.connect(new InetSocketAddress(host, ADVERTISED_PORT), new InetSocketAddress(host, LISTENING_PORT));
    }

    /** Hands the whole lines that are new to the cluster's log. */
    void collectLog() throws IOException {
        if (process != null) {
            String log = process.stderr();
            int end = log.lastIndexOf('\n') + 1;
            logs.add(name, log.substring(logCollected, end));
            logCollected = end;
        }
    }

    void end() throws IOException {
        try (ChildProcess ending = process()) {
            ending.sigkill();
            collectLog();
        } finally {
            if (server != null) {
                server.s3().close();
            }
            process = null;
            server = null;
            logCollected = 0;
        }
    }

    private List<Path> stateFolders() {
        return store.disks().stream()
                .map(disk -> disk.resolve("octavo-state"))
                .filter(Files::isDirectory)
                .toList();
    }

    private String at(int port) {
        return host.getHostAddress() + ":" + port;
    }
}

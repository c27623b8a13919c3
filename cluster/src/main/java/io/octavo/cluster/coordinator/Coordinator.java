package io.octavo.cluster.coordinator;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.encryption.EncryptedBlobs;
import io.octavo.cluster.encryption.StoreKey;
import io.octavo.cluster.erasure.Codec;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.healing.Membership;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.peers.DiskServer;
import io.octavo.cluster.peers.Fleet;
import io.octavo.cluster.peers.MapWatch;
import io.octavo.cluster.peers.Peers;
import io.octavo.cluster.tenancy.Leases;
import io.octavo.cluster.tenancy.TabletPlacer;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One node's share of the coordinator. It holds the disks from its start to {@link #close}, which blocks. */
public final class Coordinator implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final Duration CLOSING_STEP_MAX = Duration.ofSeconds(10);

    private final Startup.Started started;
    private final LocalDisks disks;
    private final Council council;
    private final Network network;
    private final MapWatch maps;
    private final Peers peers;
    private final Fleet fleet;
    private final Leases leases;
    private final MapDirectory directory;
    private final GroupProxy proxy;
    private final BlobStore blobs;
    private final Steward steward;
    private final Presence presence;
    private final Rivals rivals;
    private final List<Routine> routines = new ArrayList<>();
    private final Scheduler scheduler;
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile Consumer<ClusterMap> listener = _ -> {};
    private boolean dismissed;

    private Coordinator(
            Startup.Started started,
            StoreOptions options,
            DiskServices services,
            Background background,
            Network network,
            List<String> founders) {
        this.started = started;
        this.network = network;
        disks = started.disks();
        council = started.council();
        scheduler = services.scheduler();
        maps = new MapWatch(council, scheduler);
        peers = new Peers(disks.node(), disks.store(), network, maps, scheduler);
        fleet = new Fleet(disks, peers, services.deadAfter());
        leases = new Leases(disks.node(), council, peers, scheduler);
        directory = new MapDirectory(council, fleet);
        proxy = new GroupProxy(
                directory,
                Codec.fastest(),
                scheduler,
                new SplittableRandom(services.random().nextLong()));
        StoreKey key = options.key();
        blobs = key == null ? proxy : new EncryptedBlobs(proxy, key, disks.store(), scheduler);
        presence = new Presence(fleet, council, leases, directory, proxy, scheduler);
        steward = new Steward(council, fleet, directory, new FirstGroups(founders, options.species()), background);
        rivals = new Rivals(council, network, founders);
        routines.add(steward.routine());
        if (map().isCluster()) {
            routines.add(new Routine(
                    "Placing tablets",
                    scheduler,
                    TabletPlacer.PAUSE,
                    new TabletPlacer(council, presence::pulses, scheduler)::step));
            routines.add(new SweepRequests(council, fleet, directory, proxy, scheduler).routine(network));
            routines.add(rivals.routine(scheduler));
        }
    }

    /**
     * Opens a lone node's store, or makes one if the disks are all blank. It blocks, and changes no disk's role until its
     * routines are started.
     *
     * @throws StartRefusedException if the operator has to act first
     */
    public static Coordinator start(StoreOptions options, DiskServices services, Background background) {
        GivenPaths given = new GivenPaths(options, services);
        Survey survey = given.survey();
        Startup.Started started = given.orRelease(() -> {
            if (survey.newestMap().filter(ClusterMap::isCluster).isPresent()) {
                throw new StartRefusedException(
                        "These are the disks of node %s of a cluster: give its --cluster-address, and OCTAVO_CLUSTER_SECRET"
                                .formatted(survey.node()));
            }
            return new Startup(options, services, given, survey).alone(null);
        });
        Coordinator coordinator = new Coordinator(started, options, services, background, Network.NONE, List.of());
        coordinator.followMap();
        return coordinator;
    }

    /**
     * The same for a node of a cluster, which it founds, joins or returns to. It blocks on its disks, and completes once
     * it is in touch with the majority.
     */
    public static CompletableFuture<Coordinator> join(
            StoreOptions options, DiskServices services, Background background, ClusterServices cluster) {
        return new Joining(options, services, cluster).run().thenCompose(started -> {
            Coordinator coordinator =
                    new Coordinator(started, options, services, background, cluster.network(), cluster.peers());
            coordinator.followMap();
            return coordinator.meetOthers().thenApply(_ -> coordinator);
        });
    }

    public NodeId self() {
        return disks.node();
    }

    /** For tablets and clients. */
    public BlobStore blobs() {
        return blobs;
    }

    /** For healing, which sees blobs as they are stored. */
    public GroupProxy groups() {
        return proxy;
    }

    public Membership membership() {
        return directory;
    }

    public LocalDisks disks() {
        return disks;
    }

    public Network network() {
        return network;
    }

    public Peers peers() {
        return peers;
    }

    public Presence presence() {
        return presence;
    }

    public Leases leases() {
        return leases;
    }

    public MapWatch maps() {
        return maps;
    }

    public Council keeper() {
        return council;
    }

    /** The work that keeps the map in step with disks and nodes. The caller starts and stops it. */
    public List<Routine> routines() {
        return List.copyOf(routines);
    }

    public DiskCommands commands() {
        return new DiskCommands(council, disks, steward);
    }

    public NodeCommands nodes() {
        return new NodeCommands(council, network, steward, this::reports);
    }

    /** The last map that took effect. */
    public ClusterMap map() {
        return council.current();
    }

    /** The listener hears of the map now, and of later ones after the disks and groups have taken them in. */
    public void listen(Consumer<ClusterMap> onEffect) {
        listener = onEffect;
        onEffect.accept(map());
    }

    /** Durably notes how far the scrub of a disk has come, unless that disk has been replaced. */
    public CompletableFuture<?> markScrub(DiskEntry disk, DiskEntry.ScrubMark mark) {
        return closed.get()
                ? failedFuture(new StorageException(Fault.UNAVAILABLE, "The store is stopping"))
                : council.change(map -> map.withDisk(
                        disk.id(), entry -> entry.incarnation() == disk.incarnation() ? entry.with(mark) : entry));
    }

    public StoreStatus status() {
        List<String> problems = new ArrayList<>(rivals.problems());
        if (!leases.isHeld()) {
            problems.addFirst(leases.dismissal().orElse("this node is out of touch with the majority of the cluster"));
        }
        return reports().status(started.created(), started.unused(), problems);
    }

    /** Ends all leases, finishes the writes that are waiting, and unlocks the disks. A hung disk is left behind. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            leases.stop();
            peers.stop();
            finish("close the disks", disks.stop(), scheduler);
            // A cluster that is stopping as a whole may have no majority left. The note then costs it one sweep.
            if (!map().isCluster()) {
                finish(
                        "note that all parts are home",
                        Futures.all(map().groups().stream()
                                .map(group -> proxy.care(group.id()).backlog().withdrawNote(Duration.ZERO))
                                .toList()),
                        scheduler);
            }
            finish("write the labels", council.stop(), scheduler);
            finish("unlock the disks", disks.release(), scheduler);
        }
    }

    /** Waits for a step of stopping. Nothing that was acknowledged depends on it, so a failure is only logged. */
    static void finish(String step, CompletableFuture<?> work, Scheduler scheduler) {
        try {
            scheduler.await(Futures.within(
                    scheduler,
                    CLOSING_STEP_MAX,
                    work,
                    () -> new StorageException(Fault.UNAVAILABLE, "it takes too long")));
        } catch (StorageException failure) {
            LOG.warn("Cannot {}: {}", step, failure.getMessage());
        }
    }

    private Reports reports() {
        return new Reports(directory.map(), fleet, directory, proxy, presence, steward);
    }

    private void followMap() {
        peers.listen(directory::refresh);
        council.listen(_ -> takeInMap());
        takeInMap();
        watchDisks();
    }

    private synchronized void takeInMap() {
        ClusterMap map = map();
        disks.follow(map);
        peers.follow(map);
        directory.refresh();
        listener.accept(map);
        maps.follow(map);
        leases.dismissal().filter(_ -> !dismissed).ifPresent(this::withdraw);
    }

    /** The process stays, to tell whoever asks why it refuses. It must neither vote nor change the map. */
    private void withdraw(String reason) {
        dismissed = true;
        LOG.warn("Every request is refused from now on, because {}", reason);
        scheduler.execute(() -> finish("leave the council", council.stop(), scheduler));
    }

    /** The others are met first, so that this node's tablets do not boot with most disks seeming to be down. */
    private CompletableFuture<?> meetOthers() {
        new DiskServer(disks, maps, directory::map, directory).serve(network);
        Enrolment.admitOthers(network, council);
        return leases.start(network, maps).thenCompose(_ -> {
            peers.answerWith(presence::answer);
            return peers.meet();
        });
    }

    private void watchDisks() {
        scheduler.schedule(TICK, () -> {
            if (!closed.get()) {
                try {
                    disks.tick();
                    peers.tick();
                    if (!leases.isHeld()) {
                        peers.excuseAll();
                    }
                    directory.refresh();
                } finally {
                    watchDisks();
                }
            }
        });
    }
}

package io.octavo.cluster.coordinator;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The start of a cluster's node. The map in its labels may be old, or may never have taken effect, so the node acts on
 * none before the council has confirmed one.
 */
final class Joining {
    private static final Logger LOG = LoggerFactory.getLogger(Joining.class);
    private static final Duration PAUSE = Duration.ofMillis(200);
    private static final int TRIES_A_REMARK = 10;

    private final StoreOptions options;
    private final DiskServices services;
    private final ClusterServices cluster;
    private final Scheduler scheduler;
    private final GivenPaths given;
    private final Survey survey;
    private final Startup startup;
    private int tries;

    /** Blocks on the disks. */
    Joining(StoreOptions options, DiskServices services, ClusterServices cluster) {
        this.options = options;
        this.services = services;
        this.cluster = cluster;
        scheduler = services.scheduler();
        given = new GivenPaths(options, services);
        survey = given.survey();
        startup = new Startup(options, services, given, survey);
    }

    /** Waits for the majority for as long as it takes. */
    CompletableFuture<Startup.Started> run() {
        CompletableFuture<Optional<Enrolment.Admission>> found = survey.newestMap()
                        .isEmpty()
                ? new Enrolment(cluster, options, scheduler).await()
                : completedFuture(survey.newestCopy()
                        .filter(copy -> survey.showsAStart() && copy.map().isCluster())
                        .map(copy -> new Enrolment.Admission(survey.node(), copy)));
        return found.handleAsync(
                        (_, _) -> given.orRelease(() -> Futures.await(found)
                                .map(admission -> startup.inCluster(admission.node(), admission.map(), cluster))
                                .orElseGet(this::seed)),
                        scheduler)
                .thenCompose(started -> Futures.repeat(() -> announce(started))
                        .handleAsync((_, failure) -> conclude(started, failure), scheduler));
    }

    /** Makes a store, or opens a lone node's, and gives its map to a council of one. */
    private Startup.Started seed() {
        Startup.Started alone =
                startup.alone(asMember(NodeEntry.member(NodeId.FIRST, "", "")).withVote(true));
        Council labels = alone.council();
        ClusterMap map = scheduler.await(labels.change(
                lone -> lone.withNode(NodeId.FIRST, node -> asMember(node).withVote(true))));
        NodeLabels kept = new NodeLabels(alone.disks(), new MapCopy(labels.reign(), labels.reign(), map), scheduler);
        return new Startup.Started(
                alone.disks(), cluster.councils().apply(alone.disks(), kept), alone.unused(), alone.created());
    }

    /** Returns whether to try again. */
    private CompletableFuture<Boolean> announce(Startup.Started started) {
        NodeId self = started.disks().node();
        return started.council()
                .confirm()
                .thenCompose(_ -> started.council().change(map -> {
                    requireWelcome(map, self);
                    return startup.withOwnDisks(
                            map.withNode(self, node -> asMember(node).startedAgain()), started.disks());
                }))
                .thenApply(_ -> false)
                .exceptionallyCompose(failure -> {
                    if (!(Futures.cause(failure) instanceof StorageException held)) {
                        return CompletableFuture.failedFuture(failure);
                    }
                    if (tries++ % TRIES_A_REMARK == 0) {
                        LOG.info("Waiting for a majority of the cluster: {}", held.getMessage());
                    }
                    started.disks().tick();
                    return scheduler.sleep(PAUSE).thenApply(_ -> true);
                });
    }

    private void requireWelcome(ClusterMap map, NodeId self) {
        if (map.node(self)
                .filter(node -> node.standing() != NodeEntry.Standing.REMOVED)
                .isEmpty()) {
            throw new StartRefusedException("Node " + self
                    + " has been removed from the cluster: empty its disks to have it join as a new one");
        }
        Enrolment.at(map, cluster.network().address())
                .filter(node -> !node.id().equals(self))
                .ifPresent(other -> {
                    throw new StartRefusedException("%s is the address of node %s, and these disks are those of node %s"
                            .formatted(other.address(), other.id(), self));
                });
    }

    private Startup.Started conclude(Startup.Started started, @Nullable Throwable failure) {
        return given.orRelease(() -> {
            if (failure != null) {
                Coordinator.finish("stop the council", started.council().stop(), services.scheduler());
                throw new CompletionException(Futures.cause(failure));
            }
            started.disks().follow(started.council().current());
            startup.waiveDoubtsIfAsked(started.disks(), started.council());
            return started;
        });
    }

    private NodeEntry asMember(NodeEntry node) {
        return node.at(cluster.zone(), cluster.network().address());
    }
}

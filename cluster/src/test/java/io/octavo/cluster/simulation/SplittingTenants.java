package io.octavo.cluster.simulation;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.client.CatalogClient;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.decree.ShareRequests;
import io.octavo.cluster.dedup.ChunkRequests;
import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.healing.Owners;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.loan.LoanRequests;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.routing.LinkedOwner;
import io.octavo.cluster.routing.Router;
import io.octavo.cluster.split.Bequeath;
import io.octavo.cluster.split.Settled;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** Tablets as a node hosts them, which split at about ten objects. Requests reach them late, twice, or without an answer. */
final class SplittingTenants implements Tenants {
    /** Without live copies; with lags that need further checkpoints or break the feed; and with one that the seal takes. */
    private static final List<SplitPolicy> SPLITS = List.of(
            new SplitPolicy(1000, Long.MAX_VALUE, 0, 1 << 20),
            new SplitPolicy(1000, Long.MAX_VALUE, 2, 60),
            new SplitPolicy(1000, Long.MAX_VALUE, 3, 400),
            new SplitPolicy(1000, Long.MAX_VALUE));

    private static final Duration DELAY_MAX = Duration.ofMillis(50);
    private static final Duration NEWS_DELAY_MAX = Duration.ofSeconds(3);
    private static final Duration ECHO_DELAY_MAX = Duration.ofSeconds(6);

    final Hosting hosting;
    final CatalogClient client;
    boolean reliable = true;
    private final Machine machine;
    private final Coordinator coordinator;
    private final Sabotage sabotage;

    SplittingTenants(Machine machine, Coordinator coordinator, TabletServices services, Sabotage sabotage) {
        this.machine = machine;
        this.coordinator = coordinator;
        this.sabotage = sabotage;
        hosting = new Hosting(
                NodeId.FIRST,
                coordinator.keeper(),
                services,
                Server.CONTENTS,
                machine.pick(SPLITS),
                () -> false,
                _ -> new Router(coordinator::map, machine, this::carry));
        hosting.follow(coordinator.map());
        coordinator.listen(
                _ -> machine.schedule(machine.upTo(NEWS_DELAY_MAX), () -> hosting.follow(coordinator.map())));
        client = new CatalogClient(hosting.link(), coordinator.blobs(), machine, machine.random, 1500, 64 << 20);
    }

    @Override
    public void awaitBoot() {
        hosting.awaitBoot();
    }

    @Override
    public void takeOver() {
        TabletId id = machine.pick(coordinator.map().tablets()).id();
        machine.chronicle.note("tablet " + id + " loses its lease");
        var _ = coordinator.leases().acquire(id);
    }

    @Override
    public BlobOwner owner(TabletId id) {
        return running(id).owner();
    }

    @Override
    public Owners owners() {
        return LinkedOwner.allBehind(hosting.link());
    }

    @Override
    public long lostBlobs() {
        return coordinator.map().tablets().stream()
                .mapToLong(tablet -> running(tablet.id()).lostBlobs())
                .sum();
    }

    @Override
    public CompletableFuture<?> stop() {
        return hosting.stop();
    }

    boolean areThroughWithSplits() {
        try {
            return coordinator.map().tablets().stream()
                    .allMatch(tablet ->
                            running(tablet.id()).tablet().read(Split::of).isEmpty());
        } catch (StorageException _) {
            return false;
        }
    }

    private ContentTablet running(TabletId id) {
        CompletableFuture<ContentTablet> found =
                hosting.deliver(id, new Target.Named(id), CompletableFuture::completedFuture);
        if (found.state() != Future.State.SUCCESS) {
            throw Tenants.notRunning(id);
        }
        return found.join();
    }

    private <R> CompletableFuture<R> carry(TabletEntry tablet, Request<R> request) {
        if (sabotage == Sabotage.FORGET_LOANS && request instanceof LoanRequests.Lend) {
            return completedFuture(null);
        }
        if (reliable) {
            return hosting.deliver(tablet, request);
        }
        if (mayBeRepeated(request) && machine.oneIn(4)) {
            var _ = machine.sleep(machine.upTo(ECHO_DELAY_MAX)).thenCompose(_ -> hosting.deliver(tablet, request));
        }
        boolean unanswered = machine.oneIn(mayBeRepeated(request) ? 8 : 60);
        return machine.sleep(machine.oneIn(4) ? machine.upTo(DELAY_MAX) : Duration.ZERO)
                .thenCompose(_ -> hosting.deliver(tablet, request))
                .thenCompose(answer -> unanswered
                        ? failedFuture(new StorageException(Fault.UNAVAILABLE, "the answer is lost"))
                        : completedFuture(answer));
    }

    private static boolean mayBeRepeated(Request<?> request) {
        return request instanceof Bequeath
                || request instanceof Settled
                || request instanceof ChunkRequests.Claim
                || request instanceof ChunkRequests.Place
                || request instanceof ChunkRequests.Release
                || request instanceof LoanRequests.Lend
                || request instanceof LoanRequests.Return
                || request instanceof ContentRequests.Abandon
                || request instanceof ShareRequests.Spread
                || request instanceof ShareRequests.Grant;
    }
}

package io.octavo.cluster.relay;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps the buckets, users and keys that this node has looked up, so that the system tablet is not asked for every
 * request. An entry lasts for a second from before it was asked for. A change is answered only when every node has
 * dropped its entries, or has had time for them to run out; so it holds everywhere once it is acknowledged.
 */
final class SystemCache implements TabletLink {
    static final Call<Nothing, NodeId> FORGET =
            new Call<>(65, "forget", Call.Lane.CONTROL, Format.NOTHING, new Format<>(NodeId::encode, NodeId::decode));
    private static final Duration TERM = Duration.ofSeconds(1);

    /** Allows for clocks whose rates differ by a tenth. */
    private static final Duration TERM_ELSEWHERE = TERM.plus(TERM.dividedBy(10));

    private static final int ENTRIES_MAX = 4096;

    private final TabletLink tablets;
    private final RelayServices services;
    private final Scheduler scheduler;

    /** Replaced whole, so that an answer which was on its way lands where nobody looks. */
    private volatile Map<Request<?>, Entry> entries = new ConcurrentHashMap<>();

    private record Entry(Object answer, long askedNanos) {}

    SystemCache(TabletLink tablets, RelayServices services) {
        this.tablets = tablets;
        this.services = services;
        scheduler = services.scheduler();
    }

    void serve() {
        services.network().serve(FORGET, _ -> completedFuture(forget()));
    }

    @Override
    public <R> CompletableFuture<R> send(Request<R> request) {
        if (!request.target().equals(Target.Named.SYSTEM)) {
            return tablets.send(request);
        }
        return switch (request) {
            case Request.Query<R> query -> lookUp(query);
            case Request.Change<R> change -> {
                // A refusal may rest on a change whose sender died before it could tell the others.
                CompletableFuture<R> outcome = tablets.send(change);
                yield outcome.handle(
                                (_, failure) -> failure == null || Futures.cause(failure) instanceof RefusedException)
                        .thenCompose(decided -> decided ? forgetEverywhere() : Futures.done())
                        .thenCompose(_ -> outcome);
            }
            default -> tablets.send(request);
        };
    }

    @Override
    public <R> R call(Request<R> request) {
        return scheduler.await(send(request));
    }

    @Override
    public List<TabletId> objectTablets() {
        return tablets.objectTablets();
    }

    /** Only what was found is kept. The cast is safe because an entry is the answer of an equal query. */
    @SuppressWarnings("unchecked")
    private <R> CompletableFuture<R> lookUp(Request.Query<R> query) {
        Map<Request<?>, Entry> known = entries;
        Entry entry = known.get(query);
        long nowNanos = scheduler.nanoTime();
        if (entry != null && nowNanos - entry.askedNanos < TERM.toNanos() && isToldOfChanges()) {
            return completedFuture((R) entry.answer);
        }
        return tablets.send(query).thenApply(answer -> {
            if (answer instanceof Optional<?> found && found.isPresent()) {
                if (known.size() >= ENTRIES_MAX) {
                    known.clear();
                }
                known.put(query, new Entry(found, nowNanos));
            }
            return answer;
        });
    }

    /** Nobody tells or waits for a removed node, and one that is draining may have been removed without knowing it. */
    private boolean isToldOfChanges() {
        return services.leases().isHeld()
                && services.council()
                                .current()
                                .node(services.self())
                                .orElseThrow()
                                .standing()
                        == NodeEntry.Standing.MEMBER;
    }

    /** The map is confirmed first, since a node that has just joined may have entries too. */
    private CompletableFuture<Void> forgetEverywhere() {
        forget();
        CompletableFuture<Void> forgotten = scheduler.sleep(TERM_ELSEWHERE);
        var _ = services.council()
                .confirm()
                .thenCompose(map -> Futures.all(map.presentNodes().stream()
                        .filter(node -> !node.id().equals(services.self()))
                        .map(node -> services.network()
                                .call(node.address(), FORGET, Nothing.NOTHING, TERM)
                                .thenApply(node.id()::equals))
                        .toList()))
                .thenApply(told -> !told.contains(false) && forgotten.complete(null));
        return forgotten;
    }

    private NodeId forget() {
        entries = new ConcurrentHashMap<>();
        return services.self();
    }
}

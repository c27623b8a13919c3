package io.octavo.cluster.simulation;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.span.Opened;
import io.octavo.cluster.span.Resolved;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.version.Deletion;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Requests of the catalog to the last tablet, while the mishaps strike. An object's ETag is the seed of its bytes. */
abstract class SimulatedBucket implements TabletLink {
    static final Attributes ATTRIBUTES = new Attributes(UserId.ROOT, List.of(), List.of());

    final Store store;
    final Machine machine;
    /** Those of a process that has died never end. */
    int underWay;

    SimulatedBucket(Store store) {
        this.store = store;
        machine = store.machine;
    }

    /** Starts a few requests, which run while time passes. */
    abstract void act();

    /** For the calm: checks the bucket, and then empties it, so that any rest is garbage. */
    abstract void settle();

    @Override
    public <R> CompletableFuture<R> send(Request<R> request) {
        return Futures.attempt(() -> request.run(store.server()
                .running(objectTablets().getFirst())
                .orElseThrow(() -> new StorageException(Fault.UNAVAILABLE, "the tablet is not running"))
                .contents()));
    }

    @Override
    public List<TabletId> objectTablets() {
        return List.of(store.setup.tabletIds().getLast());
    }

    void start(Supplier<CompletableFuture<?>> request) {
        underWay++;
        Futures.onOutcome(Futures.attempt(() -> request.get().thenAccept(_ -> {})), _ -> underWay--, failure -> {
            underWay--;
            if (!(failure instanceof StorageException)) {
                machine.chronicle.report("a request to a bucket has met a bug", failure);
            }
        });
    }

    /** Writes the bytes as a blob, and commits that. */
    CompletableFuture<ObjectInfo> commit(
            ObjectName name, Bytes bytes, Function<NewContent, Request<ObjectInfo>> request) {
        BlobStore blobs = store.server().coordinator.blobs();
        return send(new ContentRequests.Reserve(name)).thenCompose(reservation -> {
            BlobRef blob = new BlobRef(reservation.blob(0, bytes.length()), blobs.chooseGroup());
            Request<ObjectInfo> commit = request.apply(
                    new NewContent.InBlobs(reservation, List.of(new Slice.Stored(blob, 0, bytes.length()))));
            return blobs.put(blob, bytes)
                    .thenCompose(_ -> send(commit))
                    .exceptionallyCompose(failure -> send(new ContentRequests.Abandon(reservation, List.of(blob)))
                            .thenCompose(_ -> failedFuture(failure)));
        });
    }

    CompletableFuture<?> delete(ObjectName name, @Nullable VersionId version) {
        return send(new ObjectRequests.Delete(
                name.bucket(), List.of(new Deletion(name.key(), version, Condition.NONE, false, UserId.ROOT))));
    }

    CompletableFuture<Bytes> read(ObjectName name, Opened opened) {
        Span.Sequence sequence = opened.sequence();
        CompletableFuture<List<Slice>> slices = sequence == null
                ? completedFuture(opened.slices())
                : send(new ContentRequests.Resolve(name, opened.hold(), sequence, 0, sequence.length()))
                        .thenApply(Resolved::slices);
        return slices.thenCompose(
                        all -> Futures.all(all.stream().map(this::read).toList()))
                .thenApply(Bytes::concat)
                .whenComplete((_, _) -> release(opened));
    }

    void release(Opened opened) {
        if (opened.hold() != null) {
            var _ = send(new ContentRequests.Release(opened.hold()));
        }
    }

    static Bytes bytesOf(long seed, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return Bytes.wrap(bytes);
    }

    private CompletableFuture<Bytes> read(Slice slice) {
        return switch (slice) {
            case Slice.InMemory(Bytes bytes) -> completedFuture(bytes);
            case Slice.Stored(BlobRef blob, int offset, int length) ->
                store.server().coordinator.blobs().get(blob, offset, length).thenApply(Bytes::concat);
        };
    }
}

package io.octavo.cluster.simulation;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.chunk.BlockMap;
import io.octavo.cluster.chunk.Chunk;
import io.octavo.cluster.chunk.ChunkRows;
import io.octavo.cluster.chunk.IndexPoints;
import io.octavo.cluster.chunk.OpenClaim;
import io.octavo.cluster.chunk.ThinnedPacks;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.dedup.ChunkIndex;
import io.octavo.cluster.dedup.ChunkReader;
import io.octavo.cluster.dedup.ChunkWriter;
import io.octavo.cluster.dedup.Reclaiming;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.version.Deletion;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A deduplicated bucket whose objects are made of a few small chunks, so that they share and free them all the time while
 * the mishaps strike. Its index has a tablet of its own if there are two. An object's ETag is the seed of its chunks.
 */
final class DedupBucket implements TabletLink {
    private static final BucketId BUCKET = new BucketId(2);
    private static final int KEYS = 3;
    private static final int DIFFERENT_CHUNKS = 16;
    private static final Duration DAWDLING_MAX = Duration.ofSeconds(3);
    private static final Attributes ATTRIBUTES = new Attributes(UserId.ROOT, List.of(), List.of());

    private final Store store;
    private final Machine machine;
    private final Set<Server.Running> reclaiming = new HashSet<>();
    private @Nullable Server life;
    private ChunkWriter writer;
    private ChunkReader reader;
    private int underWay;

    DedupBucket(Store store) {
        this.store = store;
        machine = store.machine;
    }

    @Override
    public <R> CompletableFuture<R> send(Request<R> request) {
        TabletId tablet = switch (request.target()) {
            case Target.Named(TabletId named) -> named;
            case Target.Point(Bytes point) ->
                point.compareTo(IndexPoints.FIRST) < 0
                        ? objectTablets().getLast()
                        : objectTablets().getFirst();
        };
        return Futures.attempt(() -> request.run(running(tablet).contents()));
    }

    @Override
    public List<TabletId> objectTablets() {
        return store.setup.tabletIds();
    }

    /** Starts a few requests, which run while time passes. */
    void act() {
        if (!store.isUp()) {
            return;
        }
        keepReclaiming();
        for (int n = 0; n < 4; n++) {
            ObjectName name = name(machine.random.nextInt(KEYS));
            underWay++;
            CompletableFuture<?> request = Futures.attempt(() ->
                    (machine.oneIn(4) ? delete(name) : machine.oneIn(3) ? check(name) : put(name)).thenAccept(_ -> {}));
            Futures.onOutcome(request, _ -> underWay--, failure -> {
                underWay--;
                if (!(failure instanceof StorageException)) {
                    machine.chronicle.report("a request to the deduplicated bucket has met a bug", failure);
                }
            });
        }
    }

    /** For the calm: whatever has been reclaimed, every object reads back. Then all are deleted, and no row may stay. */
    void settle() {
        awaitNoRows("all that is dead is reclaimed", OpenClaim.TABLE, Sectors.SPENT, ThinnedPacks.TABLE);
        for (int key = 0; key < KEYS; key++) {
            machine.await(check(name(key)));
            machine.await(delete(name(key)));
        }
        awaitNoRows("the index is empty", ChunkRows.CHUNKS, ChunkRows.USES, Sectors.SPENT, ThinnedPacks.TABLE);
    }

    private void awaitNoRows(String goal, Character... tables) {
        store.await(goal, () -> {
            keepReclaiming();
            return underWay == 0
                    && store.isHealthy()
                    && objectTablets().stream()
                            .allMatch(id -> running(id)
                                    .tablet()
                                    .read(rows -> Stream.of(tables)
                                            .allMatch(table -> RowFormat.count(
                                                            rows,
                                                            RowFormat.key(table).finish())
                                                    == 0)));
        });
    }

    /** The requests under way die with the process, and the routines with their generation. */
    private void keepReclaiming() {
        Server server = store.server();
        BlobStore blobs = server.coordinator.blobs();
        if (!server.equals(life)) {
            life = server;
            underWay = 0;
            reclaiming.clear();
            writer = new ChunkWriter(new ChunkIndex(this, machine), blobs, machine);
            reader = new ChunkReader(writer.index(), blobs, machine);
        }
        objectTablets().stream()
                .flatMap(id -> server.running(id).stream())
                .filter(reclaiming::add)
                .forEach(running -> running.tablet()
                        .runWhileServing(Reclaiming.routines(
                                running.contents(), this, blobs, server.background, Duration.ofMillis(300))));
    }

    private CompletableFuture<?> put(ObjectName name) {
        long seed = machine.random.nextLong();
        return send(new ContentRequests.Reserve(name)).thenCompose(reservation -> {
            BlockMap map = new BlockMap(BUCKET, reservation);
            Map<Hash, Bytes> atHand = new HashMap<>();
            List<Use> uses = new ArrayList<>();
            for (Bytes bytes : chunksOf(seed)) {
                uses.add(map.add(Chunk.of(bytes)));
                atHand.put(uses.getLast().hash(), bytes);
                if (uses.size() == 3) {
                    map.closeSector();
                }
            }
            map.closeSector();
            List<CompletableFuture<Void>> writes = new ArrayList<>(List.of(writer.write(BUCKET, uses, atHand)));
            List<Slice.Stored> slices = new ArrayList<>();
            for (BlockMap.Closed closed : map.takeClosed()) {
                BlobRef blob = new BlobRef(closed.id(), writer.blobs().chooseGroup());
                writes.add(writer.blobs().put(blob, closed.sector().encode()));
                slices.add(closed.sector().sliceOf(blob));
            }
            return Futures.all(writes)
                    .thenCompose(_ -> dawdle())
                    .thenCompose(_ -> machine.oneIn(6)
                            ? failedFuture(new StorageException(Fault.UNAVAILABLE, "the client has hung up"))
                            : send(new ObjectRequests.Put(
                                    name,
                                    new NewContent.InBlobs(reservation, slices),
                                    ATTRIBUTES,
                                    new Digests(Long.toString(seed), null),
                                    Condition.NONE)))
                    .exceptionallyCompose(failure -> send(new ContentRequests.Abandon(
                                    reservation,
                                    slices.stream().map(Slice.Stored::blob).toList()))
                            .thenCompose(_ -> failedFuture(failure)));
        });
    }

    private CompletableFuture<?> delete(ObjectName name) {
        return send(new ObjectRequests.Delete(
                BUCKET, List.of(new Deletion(name.key(), null, Condition.NONE, false, UserId.ROOT))));
    }

    /** A read may fail while disks or tablets do. But no chunk is freed while a generation that holds its sector serves. */
    private CompletableFuture<?> check(ObjectName name) {
        Server.Running holder = running(objectTablets().getLast());
        return send(new ObjectRequests.Open(name, null))
                .thenCompose(found -> found.map(object -> dawdle().thenCompose(
                                        _ -> Futures.all(object.content().slices().stream()
                                                .map(this::read)
                                                .toList()))
                                .whenComplete((read, failure) -> {
                                    if (failure == null
                                            ? !Bytes.concat(read)
                                                    .equals(Bytes.concat(chunksOf(Long.parseLong(object.info()
                                                            .digests()
                                                            .etag()))))
                                            : failure.toString().contains("has been freed")
                                                    && holder.tablet().isServing()) {
                                        machine.chronicle.report(
                                                name + " has wrong bytes, or has lost a chunk", failure);
                                    }
                                    holder.contents().release(object.content().hold());
                                }))
                        .orElseGet(() -> completedFuture(List.of())));
    }

    private CompletableFuture<Bytes> read(Slice sector) {
        return reader.unfold((Slice.Stored) sector)
                .thenCompose(unfolded -> Futures.all(unfolded.slices().stream()
                                .map(slice -> writer.blobs()
                                        .get(slice.blob(), slice.offset(), slice.length())
                                        .thenApply(Bytes::concat))
                                .toList())
                        .thenApply(Bytes::concat)
                        .whenComplete((_, _) -> unfolded.holds().forEach(hold -> {
                            var _ = send(new ContentRequests.Release(hold));
                        })));
    }

    private CompletableFuture<Void> dawdle() {
        return machine.oneIn(2) ? machine.sleep(machine.upTo(DAWDLING_MAX)) : Futures.done();
    }

    private Server.Running running(TabletId tablet) {
        return store.server()
                .running(tablet)
                .orElseThrow(() -> new StorageException(Fault.UNAVAILABLE, "tablet " + tablet + " is not running"));
    }

    private static ObjectName name(int key) {
        return new ObjectName(BUCKET, "key" + key);
    }

    private static List<Bytes> chunksOf(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return random.ints(random.nextInt(1, 8), 1, DIFFERENT_CHUNKS + 1)
                .mapToObj(number -> {
                    byte[] bytes = new byte[100 * number];
                    new SplittableRandom(number).nextBytes(bytes);
                    return Bytes.wrap(bytes);
                })
                .toList();
    }
}

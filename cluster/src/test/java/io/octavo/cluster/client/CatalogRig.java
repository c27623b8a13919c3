package io.octavo.cluster.client;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.background.Background;
import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.catalog.Uploads;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.map.MemoryKeeper;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.routing.Courier;
import io.octavo.cluster.routing.Router;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.TablesOfFiles;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.template.ConsultingLink;
import io.octavo.cluster.template.Fronts;
import io.octavo.cluster.version.Deletion;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.table.RocksTables;
import io.octavo.storage.table.Rows;
import io.octavo.storage.table.Tables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;

/** A catalog over disks in memory, whose background work runs all the time: on real threads and RocksDB, or simulated. */
final class CatalogRig implements AutoCloseable {
    static final int SMALL_BYTES = 16 << 10;
    static final Attributes ATTRIBUTES = new Attributes(UserId.ROOT, List.of(), List.of());

    private static final Duration OFTEN = Duration.ofMillis(20);

    private static final int LOOKS_MAX = 3000;

    final Scheduler scheduler;
    private final Tables tables;
    private final MemoryKeeper keeper;
    private final Path state;
    private final long bufferBytes;
    final MemoryGroup group;
    final BucketId bucket;
    /** Of any bucket that gets one. */
    final MemoryTemplate template = new MemoryTemplate();
    /** Takes effect at a restart. */
    SplitPolicy splits;

    Hosting tablets;
    CatalogClient client;
    volatile boolean nodeToSpare;

    /** Whether drafts store chunks. */
    boolean deduplicates;

    /** Sees every request on its way to a tablet, and says whether it fails to arrive. */
    volatile Predicate<Request<?>> loses = _ -> false;

    /** Sees every blob on its way to the disks, which waits for the future or fails with it. */
    volatile Function<BlobId, CompletableFuture<Void>> beforePut = _ -> Futures.done();

    Fronts fronts;
    /** As clients see it. */
    Catalog catalog;

    CatalogRig(Path state) {
        this(state, 64 << 20);
    }

    CatalogRig(Path state, long bufferBytes) {
        this(state, bufferBytes, new SystemScheduler(), new RocksTables(16 << 20), SplitPolicy.DEFAULT);
    }

    private CatalogRig(Path state, long bufferBytes, Scheduler scheduler, Tables tables, SplitPolicy splits) {
        this.scheduler = scheduler;
        this.tables = tables;
        this.splits = splits;
        keeper = new MemoryKeeper(scheduler);
        group = new MemoryGroup(Species.BLOCK_4_2, scheduler);
        this.state = state;
        this.bufferBytes = bufferBytes;
        start();
        bucket = client.catalog()
                .buckets()
                .create("bucket", UserId.ROOT, "", Map.of(), false)
                .id();
    }

    static CatalogRig simulated(Path state) {
        return simulated(state, SplitPolicy.DEFAULT);
    }

    static CatalogRig simulated(Path state, SplitPolicy splits) {
        return new CatalogRig(state, 64 << 20, new SimulatedScheduler(1), new TablesOfFiles(), splits);
    }

    void runFor(Duration time) {
        scheduler.await(scheduler.sleep(time));
    }

    void await(BooleanSupplier condition) {
        for (int looks = 0; !condition.getAsBoolean(); looks++) {
            assertThat(looks)
                    .as(() -> "looks, with the data blobs " + dataBlobs())
                    .isLessThan(LOOKS_MAX);
            runFor(OFTEN);
        }
    }

    void split(String key) {
        split(Points.of(name(key)));
    }

    void split(Bytes point) {
        beginSplit(point);
        await(() -> !isSplitting());
    }

    void beginSplit(String key) {
        beginSplit(Points.of(name(key)));
    }

    /** Does nothing if a tablet starts there. */
    void beginSplit(Bytes point) {
        TabletEntry parent = keeper.current().tablets().stream()
                .filter(tablet -> tablet.start() != null && tablet.start().compareTo(point) <= 0)
                .max(Comparator.comparing(TabletEntry::start))
                .orElseThrow();
        if (!parent.start().equals(point)) {
            tablets.follow(scheduler.await(keeper.change(map -> map.withSplit(parent.id(), point, NodeId.FIRST))));
        }
    }

    boolean isSplitting() {
        return tablets.reports().stream()
                .anyMatch(report ->
                        report.generation() == 0 || read(report.id(), Split::of).isPresent());
    }

    /** Ends the generation of every tablet as another owner would, while the gateway lives on. */
    void failOver() {
        keeper.current().tablets().forEach(tablet -> scheduler.await(keeper.acquire(tablet.id())));
        tablets.follow(keeper.current());
        tablets.awaitBoot();
    }

    void restart(boolean loseState) {
        scheduler.await(tablets.stop());
        if (loseState) {
            tables.destroy(state);
        }
        start();
    }

    Path state() {
        return state;
    }

    StoredObjects objects() {
        StoredObjects objects = catalog.objects();
        return deduplicates ? objects.deduplicating() : objects;
    }

    Uploads uploads() {
        return client.catalog().uploads();
    }

    ObjectName name(String key) {
        return new ObjectName(bucket, key);
    }

    static Bytes randomBytes(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Bytes.wrap(bytes);
    }

    static Digests digests(Bytes bytes) {
        return new Digests(Integer.toHexString(bytes.crc32c()), null);
    }

    ObjectInfo put(String key, Bytes bytes) {
        return put(key, bytes, Condition.NONE);
    }

    ObjectInfo put(String key, Bytes bytes, Condition condition) {
        return put(key, bytes, ATTRIBUTES, condition);
    }

    ObjectInfo put(String key, Bytes bytes, Attributes attributes, Condition condition) {
        try (Draft draft = objects().draft(name(key), bytes.length())) {
            draft.write(bytes);
            return objects().put(draft, attributes, digests(bytes), condition);
        }
    }

    ObjectInfo append(String key, long offset, Bytes bytes) {
        return objects()
                .findToAppend(name(key), offset, Condition.NONE)
                .map(seen -> append(key, seen, bytes, Condition.NONE))
                .orElseGet(() -> put(key, bytes, new Condition.Absent()));
    }

    ObjectInfo append(String key, ObjectInfo seen, Bytes bytes, Condition condition) {
        try (Draft draft = objects().draft(name(key), bytes.length())) {
            draft.write(bytes);
            return objects()
                    .append(draft, seen, new Digests(digests(bytes).etag() + "-" + seen.size(), null), condition);
        }
    }

    void delete(String key) {
        deleteAll(List.of(key));
    }

    void deleteAll(List<String> keys) {
        assertThat(objects()
                        .delete(
                                bucket,
                                keys.stream()
                                        .map(key -> new Deletion(key, null, Condition.NONE, false, UserId.ROOT))
                                        .toList()))
                .hasOnlyElementsOfType(Deletion.Done.class);
    }

    Deletion.Outcome delete(String key, VersionId version, Condition condition, boolean bypassGovernance) {
        return objects()
                .delete(bucket, List.of(new Deletion(key, version, condition, bypassGovernance, UserId.ROOT)))
                .getFirst();
    }

    Buckets buckets() {
        return catalog.buckets();
    }

    UploadPart putPart(Upload upload, int number, Bytes bytes) {
        try (Draft draft = objects().draft(name(upload.key()), -1)) {
            draft.write(bytes);
            return uploads().putPart(draft, upload.id(), number, digests(bytes));
        }
    }

    void copy(String from, long offset, long length, String to) {
        try (Download source = objects().open(name(from), null).orElseThrow();
                Draft draft = objects().draft(name(to), length)) {
            draft.share(source, offset, length);
            objects().put(draft, ATTRIBUTES, source.info().digests(), Condition.NONE);
        }
    }

    Optional<Bytes> get(String key) {
        return objects()
                .open(name(key), null)
                .filter(found -> !found.info().version().deleteMarker())
                .map(download -> {
                    try (download) {
                        return read(download, 0, download.info().size());
                    }
                });
    }

    static Bytes read(Download download, long offset, long length) {
        List<Bytes> slices = new ArrayList<>();
        download.read(offset, length, slices::add);
        return Bytes.concat(slices);
    }

    long dataBytes() {
        return dataBlobs().stream().mapToLong(BlobId::size).sum();
    }

    /** The data blobs of which any disk holds a part. */
    List<BlobId> dataBlobs() {
        return group.disks().stream()
                .flatMap(disk -> disk.parts().keySet().stream())
                .filter(part -> part.channel().equals(Channel.DATA))
                .map(BlobId::whole)
                .distinct()
                .toList();
    }

    /** How many blobs have tags. Orphans have none, and no sweep runs here. */
    int liveDataBlobs() {
        BlobId first = BlobId.first(TabletEntry.SYSTEM, Channel.DATA, Position.FIRST);
        BlobId end = BlobId.first(new TabletId(Long.MAX_VALUE), Channel.DATA, Position.FIRST);
        return tablets.link().objectTablets().stream()
                .mapToInt(id -> read(id, rows -> Tags.live(rows, first, end, Integer.MAX_VALUE))
                        .size())
                .sum();
    }

    <R> R read(TabletId id, Function<Rows, R> query) {
        return scheduler.await(tablets.deliver(
                id,
                new Target.Named(id),
                running -> completedFuture(running.tablet().read(query))));
    }

    void flushAll() {
        for (TabletId id : tablets.link().objectTablets()) {
            scheduler.await(tablets.deliver(
                    id, new Target.Named(id), running -> running.flushAll().thenApply(_ -> id)));
        }
    }

    void awaitDataBytes(long least, long most) {
        await(() -> {
            long bytes = dataBytes();
            return least <= bytes && bytes <= most;
        });
    }

    @Override
    public void close() {
        scheduler.await(tablets.stop());
        if (tables instanceof RocksTables rocks && scheduler instanceof SystemScheduler threads) {
            rocks.close();
            threads.close();
        }
    }

    private void start() {
        BlobStore blobs = new WatchedBlobs(group.newStore(), blob -> beforePut.apply(blob));
        tablets = new Hosting(
                NodeId.FIRST,
                keeper,
                new TabletServices(
                        keeper,
                        blobs,
                        tables,
                        new Background(scheduler),
                        () -> state,
                        new CheckpointPolicy(1 << 20, 50, Duration.ofMillis(500))),
                new ContentPolicy(64 << 10, 256 << 10, OFTEN, OFTEN),
                splits,
                () -> nodeToSpare,
                local -> new Router(keeper::current, scheduler, new Courier() {
                    @Override
                    public <R> CompletableFuture<R> deliver(TabletEntry tablet, Request<R> request) {
                        return loses.test(request)
                                ? failedFuture(new StorageException(Fault.UNAVAILABLE, "the request is lost"))
                                : local.deliver(tablet, request);
                    }
                }));
        tablets.follow(keeper.current());
        tablets.awaitBoot();
        client = new CatalogClient(
                new ConsultingLink(tablets.link(), () -> fronts),
                blobs,
                scheduler,
                new Random(1),
                SMALL_BYTES,
                bufferBytes);
        fronts = new Fronts(tablets.link(), client.catalog(), client.adoptions(), (_, _, _) -> template, scheduler);
        catalog = fronts.merged();
    }
}

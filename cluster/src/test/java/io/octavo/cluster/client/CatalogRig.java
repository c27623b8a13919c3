package io.octavo.cluster.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.catalog.Uploads;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.map.MemoryKeeper;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Digests;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.UserId;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.routing.Router;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.version.Deletion;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.RocksTables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** A catalog on real threads and RocksDB, over disks in memory, whose background work runs all the time. */
final class CatalogRig implements AutoCloseable {
    static final int SMALL_BYTES = 16 << 10;
    static final Attributes ATTRIBUTES = new Attributes(UserId.ROOT, List.of(), List.of());

    private static final Duration OFTEN = Duration.ofMillis(20);

    final SystemScheduler scheduler = new SystemScheduler();
    private final RocksTables tables = new RocksTables(16 << 20);
    private final MemoryKeeper keeper = new MemoryKeeper(scheduler);
    private final Path state;
    private final long bufferBytes;
    final MemoryGroup group = new MemoryGroup(Species.BLOCK_4_2, scheduler);
    final BucketId bucket;
    /** Takes effect at a restart. */
    SplitPolicy splits = SplitPolicy.DEFAULT;

    Hosting tablets;
    CatalogClient client;

    CatalogRig(Path state) {
        this(state, 64 << 20);
    }

    CatalogRig(Path state, long bufferBytes) {
        this.state = state;
        this.bufferBytes = bufferBytes;
        start();
        bucket = client.catalog()
                .buckets()
                .create("bucket", UserId.ROOT, "", Map.of(), false)
                .id();
    }

    void restart(boolean loseState) {
        tablets.stop().join();
        if (loseState) {
            tables.destroy(state);
        }
        start();
    }

    Path state() {
        return state;
    }

    StoredObjects objects() {
        return client.catalog().objects();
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
        return client.catalog().buckets();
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
        return objects().open(name(key), null).map(download -> {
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

    /** The size of the data blobs of which any disk holds a part. */
    long dataBytes() {
        return group.disks().stream()
                .flatMap(disk -> disk.parts().keySet().stream())
                .filter(part -> part.channel().equals(Channel.DATA))
                .map(BlobId::whole)
                .distinct()
                .mapToLong(BlobId::size)
                .sum();
    }

    void awaitDataBytes(long least, long most) {
        await().pollInterval(OFTEN)
                .atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(dataBytes()).isBetween(least, most));
    }

    @Override
    public void close() {
        tablets.stop().join();
        tables.close();
        scheduler.close();
    }

    private void start() {
        BlobStore blobs = group.newStore();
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
                () -> false,
                local -> new Router(keeper::current, scheduler, local));
        tablets.follow(keeper.current());
        tablets.awaitBoot();
        client = new CatalogClient(tablets.link(), blobs, scheduler, new Random(1), SMALL_BYTES, bufferBytes);
    }
}

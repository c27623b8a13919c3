package io.octavo.cluster.tablet;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Tables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** One tablet on disks in memory, in simulated time. */
final class TabletRig {
    static final TabletId ID = new TabletId(7);
    static final CheckpointPolicy POLICY = new CheckpointPolicy(1 << 20, 20, Duration.ofMinutes(1));

    final SimulatedScheduler scheduler;
    final MemoryGroup group;
    final MemoryAuthority authority = new MemoryAuthority();
    private final Path folder;
    private int boots;

    TabletRig(long seed, Species species, Path folder) {
        this.folder = folder;
        scheduler = new SimulatedScheduler(seed);
        group = new MemoryGroup(species, scheduler);
    }

    /** A process that remembers nothing, with an empty state folder. */
    TabletServices newProcess(Tables tables) {
        Path state = folder.resolve("state-" + ++boots);
        return new TabletServices(authority, group.newStore(), tables, new Background(scheduler), () -> state, POLICY);
    }

    CompletableFuture<Tablet> startBoot() {
        return Tablet.boot(newProcess(new MemoryTables()), ID);
    }

    Tablet boot() {
        return scheduler.await(startBoot());
    }

    static CompletableFuture<String> startPut(Tablet tablet, String key, String value) {
        return tablet.change(change -> {
            change.put(Bytes.utf8(key), Bytes.utf8(value));
            return key;
        });
    }

    void put(Tablet tablet, String key, String value) {
        scheduler.await(startPut(tablet, key, value));
    }

    static Map<String, String> contents(Tablet tablet) {
        return tablet.read(rows -> {
            Map<String, String> all = new TreeMap<>();
            try (Cursor cursor = rows.scan(Bytes.EMPTY, Bytes.wrap(new byte[] {-1}))) {
                for (; cursor.valid(); cursor.next()) {
                    all.put(cursor.key().toUtf8(), cursor.value().toUtf8());
                }
            }
            return all;
        });
    }

    /** The blobs of a channel of which any disk holds a part. */
    NavigableSet<BlobId> blobs(Channel channel) {
        return group.disks().stream()
                .flatMap(disk -> disk.parts().keySet().stream())
                .filter(part -> part.channel().equals(channel))
                .map(BlobId::whole)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Makes it as if the blob had never reached these positions of its subgroup. */
    void unwrite(BlobId blob, int... positions) {
        for (int position : positions) {
            scheduler.await(group.diskAt(blob, position).delete(List.of(blob)));
        }
    }
}

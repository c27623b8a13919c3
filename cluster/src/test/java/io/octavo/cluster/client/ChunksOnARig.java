package io.octavo.cluster.client;

import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.model.LostObject;
import io.octavo.storage.blob.BlobId;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of deduplication share. */
abstract class ChunksOnARig {
    static final int MIB = 1 << 20;

    final Random random = new Random(1);
    CatalogRig rig;
    Chunks chunks;

    @TempDir
    Path folder;

    @BeforeEach
    void start() {
        rig = CatalogRig.simulated(folder);
        rig.deduplicates = true;
        chunks = new Chunks(rig);
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    void replaceRig(Supplier<CatalogRig> other) {
        rig.close();
        rig = other.get();
        rig.deduplicates = true;
        chunks = new Chunks(rig);
    }

    List<BlobId> sectors() {
        return rig.dataBlobs().stream().filter(Sectors::isSector).toList();
    }

    List<BlobId> sectorReads() {
        return rig.group.disks().stream()
                .flatMap(disk -> disk.reads().stream())
                .map(read -> read.part().whole())
                .filter(sectors()::contains)
                .toList();
    }

    Stream<String> lostKeys() {
        return new LossReport(rig.tablets.link(), rig.group.store(), rig.scheduler)
                .find(rig.buckets().list(), 10).stream().map(LostObject::key);
    }
}

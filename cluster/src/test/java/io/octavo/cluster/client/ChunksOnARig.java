package io.octavo.cluster.client;

import static io.octavo.cluster.client.CatalogRig.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.chunk.ChunkRows;
import io.octavo.cluster.chunk.Chunker;
import io.octavo.cluster.chunk.IndexPoints;
import io.octavo.cluster.chunk.OpenClaim;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.dedup.ChunkRequests;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.loan.LoanRequests;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.LostObject;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Savings;
import io.octavo.cluster.model.UserId;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.OwnerRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

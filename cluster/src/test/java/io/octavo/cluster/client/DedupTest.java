package io.octavo.cluster.client;

import static io.octavo.cluster.client.CatalogRig.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.chunk.Chunker;
import io.octavo.cluster.chunk.IndexPoints;
import io.octavo.cluster.chunk.OpenClaim;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.dedup.ChunkRequests;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.loan.LoanRequests;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Savings;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DedupTest extends ChunksOnARig {
    @Test
    void aChunkIsStoredOnceAndGoesWithItsLastUser() {
        Bytes first = randomBytes(random, 2 * MIB);
        Bytes second = Bytes.concat(List.of(first.slice(0, MIB), Bytes.utf8("inserted"), first.sliceFrom(MIB)));
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
        VersionId older = rig.put("key", first).version().id();
        VersionId newer = rig.put("key", second).version().id();

        assertThat(chunks.savings().logicalBytes()).isEqualTo(4 * MIB + 8);
        assertThat(chunks.savings().storedBytes())
                .isBetween(2L * MIB, 2L * MIB + 300_000)
                .isCloseTo(rig.dataBytes(), Offset.offset(5000L));

        rig.delete("key", older, Condition.NONE, false);
        rig.await(() -> chunks.savings().storedBytes() == second.length());
        assertThat(rig.get("key")).contains(second);

        rig.delete("key", newer, Condition.NONE, false);
        chunks.awaitNothingLeft();
        rig.awaitDataBytes(0, 0);
    }

    @Test
    void aRangeOfALargeObjectReadsOnlyItsSectorsAndThoseOnce() {
        Bytes bytes = Bytes.concat(Collections.nCopies(42, randomBytes(random, MIB)));
        rig.put("key", bytes);
        assertThat(sectors()).hasSizeGreaterThan(4);
        rig.awaitDataBytes(MIB, 3 * MIB / 2);

        try (Download download = rig.objects().open(rig.name("key"), null).orElseThrow()) {
            assertThat(CatalogRig.read(download, 41 * MIB, 10)).isEqualTo(bytes.slice(41 * MIB, 10));
            List<BlobId> read = sectorReads();
            assertThat(read.stream().distinct()).hasSize(1);
            assertThat(CatalogRig.read(download, 41 * MIB + 5, 1)).isEqualTo(bytes.slice(41 * MIB + 5, 1));
            assertThat(sectorReads()).isEqualTo(read);
            assertThat(CatalogRig.read(download, 3, bytes.length() - 7)).isEqualTo(bytes.slice(3, bytes.length() - 7));
        }
        rig.delete("key");
        chunks.awaitNothingLeft();
    }

    @Test
    void aCopyInTheBucketStoresNothingButSectorsAndTheEdgesOfItsRange() {
        Bytes bytes = randomBytes(random, 2 * MIB);
        rig.put("source", bytes);

        rig.copy("source", 0, bytes.length(), "whole");
        assertThat(chunks.savings()).isEqualTo(new Savings(4 * MIB, 2 * MIB));
        assertThat(rig.group.disks().stream()
                        .flatMap(disk -> disk.reads().stream())
                        .map(read -> read.part().whole()))
                .filteredOn(blob -> blob.channel().equals(Channel.DATA))
                .isNotEmpty()
                .allMatch(Sectors::isSector);

        rig.copy("source", 1000, MIB, "range");
        assertThat(rig.dataBytes()).isLessThan(2 * MIB + 2 * Chunker.BYTES_MAX);
        rig.delete("source");
        rig.runFor(Duration.ofSeconds(1));
        assertThat(rig.get("whole")).contains(bytes);
        assertThat(rig.get("range")).contains(bytes.slice(1000, MIB));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCopyInAnotherBucketNeedsNothingOfItsSource(boolean targetDeduplicates) {
        Bytes bytes = randomBytes(random, MIB);
        rig.put("source", bytes);
        List<BlobId> sourceBlobs = rig.dataBlobs();
        ObjectName target = new ObjectName(
                rig.buckets().create("other", UserId.ROOT, "", Map.of(), false).id(), "copy");
        rig.deduplicates = targetDeduplicates;
        try (Download source = rig.objects().open(rig.name("source"), null).orElseThrow();
                Draft draft = rig.objects().draft(target, MIB)) {
            draft.share(source, 0, MIB);
            rig.objects().put(draft, CatalogRig.ATTRIBUTES, source.info().digests(), Condition.NONE);
        }

        rig.delete("source");
        rig.buckets().delete(rig.buckets().find("bucket").orElseThrow());
        rig.await(() -> Collections.disjoint(rig.dataBlobs(), sourceBlobs));

        try (Download copy = rig.objects().open(target, null).orElseThrow()) {
            assertThat(CatalogRig.read(copy, 0, MIB)).isEqualTo(bytes);
        }
    }

    @Test
    void aCloneWritesNoChunkAndGivesItsSpaceBackWithoutItsSource() {
        // A clone's workers block, and so need threads.
        replaceRig(() -> new CatalogRig(folder.resolve("threads")));
        Bytes kept = randomBytes(random, MIB / 2);
        rig.put("large", Bytes.concat(List.of(kept, randomBytes(random, 3 * MIB))));
        rig.put("small", kept);
        rig.split(chunks.point("8"));
        Migrating migrating = new Migrating(rig);
        long before = rig.dataBytes();

        BucketId clone =
                migrating.migrations().beginClone(migrating.bucket(), "clone").id();
        migrating.finish(clone);

        assertThat(rig.dataBytes() - before).isBetween(1L, before / 100);
        assertThat(rig.buckets().savings(clone)).isEqualTo(chunks.savings());
        rig.deleteAll(List.of("large", "small"));
        rig.buckets().delete(migrating.bucket());
        rig.await(() -> rig.buckets().usage(IndexPoints.indexOf(rig.bucket)).bytes() == 0);
        rig.objects().delete(clone, List.of(new Deletion("large", null, Condition.NONE, false, UserId.ROOT)));
        rig.awaitDataBytes(MIB / 2, MIB + 4000);
        assertThat(migrating.read(clone, "small", null)).isEqualTo(kept);
        migrating.empty(clone);
        chunks.awaitNothingLeft();
    }

    @Test
    void aChunkThatAnUploadHasMatchedOutlivesItsLastObject() {
        Bytes bytes = randomBytes(random, 2 * MIB);
        rig.put("old", bytes);
        try (Draft draft = rig.objects().draft(rig.name("new"), -1)) {
            draft.write(bytes);
            rig.runFor(Duration.ofSeconds(1));
            assertThat(rig.dataBytes()).isLessThan(2 * MIB + 10_000);
            rig.delete("old");
            rig.failOver();
            rig.runFor(ContentTablet.RENEWAL_INTERVAL.multipliedBy(5));
            assertThat(chunks.savings().storedBytes())
                    .as("what the upload has matched so far")
                    .isBetween(1L, 2L * MIB - 1);

            rig.objects().put(draft, CatalogRig.ATTRIBUTES, CatalogRig.digests(bytes), Condition.NONE);
        }
        rig.runFor(Duration.ofSeconds(1));
        assertThat(rig.get("new")).contains(bytes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"closed", "refused", "silent"})
    void aBrokenUploadLeavesNothing(String how) {
        Bytes bytes = randomBytes(random, MIB);
        try (Draft draft = rig.objects().draft(rig.name("key"), -1)) {
            draft.write(bytes);
            rig.await(() -> chunks.savings().storedBytes() > 0);
            if (how.equals("silent")) {
                rig.loses = ContentRequests.Renew.class::isInstance;
                rig.runFor(ContentTablet.RENEWAL_INTERVAL.multipliedBy(5));
                chunks.awaitNothingLeft();
            }
            if (!how.equals("closed")) {
                Condition condition = how.equals("refused") ? new Condition.Matches(List.of()) : Condition.NONE;
                assertThatThrownBy(() ->
                                rig.objects().put(draft, CatalogRig.ATTRIBUTES, CatalogRig.digests(bytes), condition))
                        .isInstanceOfAny(StorageException.class, RefusedException.class);
            }
        }
        assertThat(rig.get("key")).isEmpty();
        chunks.awaitNothingLeft();
        rig.awaitDataBytes(0, 0);
    }

    @Test
    void requestsThatComeAgainMuchLaterFreeNothingAndLeakNothing() {
        List<Request<?>> sent = new ArrayList<>();
        rig.loses = request -> request instanceof Request.Change<?>
                && request.getClass().getNestHost() == ChunkRequests.class
                && !sent.add(request);
        Bytes kept = randomBytes(random, MIB);
        rig.put("gone", Bytes.concat(List.of(kept, randomBytes(random, MIB / 2))));
        rig.put("kept", kept);
        rig.delete("gone");
        Savings settled = new Savings(MIB, MIB);
        rig.await(() -> chunks.savings().equals(settled));
        rig.loses = _ -> false;
        assertThat(sent).hasAtLeastOneElementOfType(ChunkRequests.Release.class);

        for (Request<?> request :
                Stream.of(sent, sent.reversed()).flatMap(List::stream).toList()) {
            rig.scheduler.await(rig.tablets.link().send(request).handle((_, _) -> true));
        }

        rig.await(() -> chunks.rows(OpenClaim.TABLE) == 0);
        assertThat(chunks.savings()).isEqualTo(settled);
        assertThat(rig.get("kept")).contains(kept);
        rig.delete("kept");
        chunks.awaitNothingLeft();
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                ChunkRequests.Claim.class,
                ChunkRequests.Place.class,
                ChunkRequests.Release.class,
                ChunkRequests.Judge.class,
                ChunkRequests.Thin.class,
                ChunkRequests.Locate.class,
                LoanRequests.Lend.class
            })
    void anIndexThatIsPartlyOutOfReachLosesNothingAndLeaksNothing(Class<?> kind) {
        Bytes kept = randomBytes(random, MIB / 2);
        Bytes more = Bytes.concat(List.of(kept, randomBytes(random, MIB)));
        rig.put("gone", more);
        rig.put("kept", kept);
        List.of("", "5", "a").forEach(prefix -> rig.split(chunks.point(prefix)));
        AtomicInteger seen = new AtomicInteger();
        rig.loses = request -> kind.isInstance(request) && seen.incrementAndGet() % 3 != 1;

        rig.delete("gone");
        for (int attempt = 0; attempt < 2; attempt++) {
            try {
                rig.put("tried", Bytes.concat(List.of(more, randomBytes(random, MIB))));
                rig.delete("tried");
            } catch (StorageException failure) {
                assertThat(failure).hasMessageContaining("the request is lost");
            }
            rig.runFor(Duration.ofMillis(500));
        }
        assertThat(seen).hasValueGreaterThan(1);
        rig.restart(true);
        rig.loses = _ -> false;

        rig.await(() -> chunks.savings().equals(new Savings(MIB / 2, MIB / 2)));
        assertThat(rig.get("kept")).contains(kept);
        rig.delete("kept");
        chunks.awaitNothingLeft();
    }

    @Test
    void aDownloadKeepsTheChunksOfADeletedObject() {
        Bytes bytes = randomBytes(random, MIB);
        rig.put("key", bytes);
        try (Download download = rig.objects().open(rig.name("key"), null).orElseThrow()) {
            rig.delete("key");
            rig.runFor(Duration.ofSeconds(2));
            assertThat(CatalogRig.read(download, 0, MIB)).isEqualTo(bytes);
        }
        chunks.awaitNothingLeft();
    }

    @Test
    void anUploadGoesOnWhileItsKeyAndTheIndexSplit() {
        Bytes bytes = randomBytes(random, 2 * MIB);
        rig.put("a", bytes.slice(0, MIB));
        try (Draft draft = rig.objects().draft(rig.name("z"), -1)) {
            draft.write(bytes.slice(0, 3 * MIB / 2));
            rig.split("m");
            rig.split(chunks.point("8"));
            draft.write(bytes.sliceFrom(3 * MIB / 2));
            rig.objects().put(draft, CatalogRig.ATTRIBUTES, CatalogRig.digests(bytes), Condition.NONE);
        }
        rig.split("y");
        rig.delete("a");
        rig.await(() -> chunks.savings().equals(new Savings(2 * MIB, 2 * MIB)));

        assertThat(rig.get("z")).contains(bytes);
        rig.delete("z");
        chunks.awaitNothingLeft();
        rig.awaitDataBytes(0, 0);
    }

    @Test
    void aLargeIndexSpreadsOverTabletsByItself() {
        replaceRig(() -> CatalogRig.simulated(folder.resolve("splitting"), new SplitPolicy(4 << 10, Long.MAX_VALUE)));
        Bytes bytes = randomBytes(random, 4 * MIB);
        rig.put("key", bytes);

        rig.await(() -> rig.tablets.link().objectTablets().size() >= 3 && !rig.isSplitting());

        rig.put("again", bytes);
        assertThat(chunks.savings()).isEqualTo(new Savings(8 * MIB, 4 * MIB));
        assertThat(rig.get("again")).contains(bytes);
    }

    @Test
    void smallBuffersGiveTheSameChunks() {
        Bytes bytes = randomBytes(random, MIB);
        rig.put("roomy", bytes);
        List<Draft> hogs = Stream.generate(() -> rig.client.catalog().objects().draft(rig.name("hog"), 4 * MIB))
                .limit(8)
                .toList();
        hogs.forEach(hog -> hog.write(Bytes.utf8("takes a large buffer")));

        rig.put("cramped", bytes);

        assertThat(chunks.savings()).isEqualTo(new Savings(2 * MIB, MIB));
        assertThat(rig.get("cramped")).contains(bytes);
        hogs.forEach(Draft::close);
    }
}

package io.octavo.cluster.client;

import static io.octavo.cluster.client.CatalogRig.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.decree.Share;
import io.octavo.cluster.decree.ShareRequests;
import io.octavo.cluster.loan.LoanRequests;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.LostObject;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.split.Bequeath;
import io.octavo.cluster.split.Settled;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SplitTest {
    private static final int LARGE = 300_000;
    private static final TabletId PARENT = new TabletId(2);

    /** A child asks for a checkpoint, as it does when its parent is on another node. */
    private static final SplitPolicy AS_IF_APART = new SplitPolicy(Long.MAX_VALUE, Long.MAX_VALUE, 0, 1 << 20);

    private final Random random = new Random(1);
    private final Map<String, Bytes> objects = new TreeMap<>();
    private CatalogRig rig;

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void allThatAKeyHasGoesWithItAndIsCountedOnce() {
        rig = CatalogRig.simulated(folder);
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
        VersionId old = rig.put("n", randomBytes(random, 7)).version().id();
        Upload upload = rig.uploads().begin(rig.name("upload"), CatalogRig.ATTRIBUTES, null, List.of());
        Bytes bytes = randomBytes(random, LARGE);
        UploadPart part = rig.putPart(upload, 1, bytes);
        put(100, "a", "m", "n");
        BucketUsage before = rig.buckets().usage(rig.bucket);

        rig.split("m");
        rig.restart(true);

        assertThat(rig.buckets().usage(rig.bucket)).isEqualTo(before);
        assertThat(shareAt("a").bytes()).isEqualTo(100);
        assertThat(shareAt("m").versions()).isEqualTo(3);
        assertThat(rig.objects().head(rig.name("n"), old).orElseThrow().size()).isEqualTo(7);
        rig.uploads()
                .complete(rig.name("upload"), upload.id(), List.of(part), CatalogRig.digests(bytes), Condition.NONE);
        objects.put("upload", bytes);
        assertAllReadBack();
    }

    @Test
    void aBlobLivesForAsLongAsAnyHeirUsesIt() {
        rig = CatalogRig.simulated(folder);
        put(LARGE, "a", "m", "z");
        put(1000, "b", "n", "y");
        rig.split("m");
        rig.split("x");

        delete("a", "b", "m", "n");
        rig.awaitDataBytes(LARGE + 1000, LARGE + 1000);
        assertAllReadBack();

        delete("y", "z");
        rig.awaitDataBytes(0, 0);
    }

    @ParameterizedTest
    @ValueSource(classes = {Bequeath.class, LoanRequests.Lend.class, Settled.class})
    void aSplitThatIsHeldUpLosesNothingAndEndsAfterARestart(Class<?> lostRequest) {
        rig = CatalogRig.simulated(folder, lostRequest == Bequeath.class ? AS_IF_APART : SplitPolicy.DEFAULT);
        put(LARGE, "a", "m", "z");
        rig.copy("a", 0, LARGE, "twin");
        objects.put("twin", objects.get("a"));
        rig.loses = lostRequest::isInstance;

        rig.beginSplit("m");
        rig.runFor(Duration.ofSeconds(1));
        delete("a", "m");
        put(100, "b", "n");
        rig.runFor(Duration.ofSeconds(30));
        assertThat(rig.isSplitting()).isTrue();
        assertAllReadBack();

        rig.restart(true);
        rig.loses = _ -> false;
        rig.await(() -> !rig.isSplitting());
        rig.awaitDataBytes(2 * LARGE + 200, 2 * LARGE + 200);
        assertAllReadBack();
    }

    @Test
    void aChildThatIsBornLateBorrowsFromYoungerTabletsToo() {
        rig = CatalogRig.simulated(folder, AS_IF_APART);
        rig.split("m");
        rig.loses = request ->
                request instanceof Bequeath bequeath && bequeath.tablet().equals(PARENT);
        rig.beginSplit("f");
        rig.beginSplit("x");
        rig.await(() -> rig.tablets.link().objectTablets().size() == 3);
        put(LARGE, "z");
        rig.copy("z", 0, LARGE, "g");
        objects.put("g", objects.get("z"));

        rig.loses = _ -> false;
        rig.await(() -> !rig.isSplitting());
        delete("z");
        rig.runFor(Duration.ofSeconds(5));

        assertAllReadBack();
        delete("g");
        rig.awaitDataBytes(0, 0);
    }

    /** The list of each object takes about 30 KB, and its own row under 100 bytes. */
    @ParameterizedTest
    @CsvSource({"true, 2", "false, 1"})
    void theBlobListsOfLargeObjectsCountForAsLongAsTheObjectsLive(boolean kept, int tablets) {
        rig = CatalogRig.simulated(folder, new SplitPolicy(160 << 10, Long.MAX_VALUE));
        put(LARGE, "a");
        List<Download> readers = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            try (Download part = rig.objects().open(rig.name("a"), null).orElseThrow();
                    Draft draft = rig.objects().draft(rig.name("large" + i), -1)) {
                IntStream.range(0, 1000).forEach(_ -> draft.share(part, 0, LARGE));
                rig.objects().put(draft, CatalogRig.ATTRIBUTES, part.info().digests(), Condition.NONE);
            }
            readers.add(rig.objects().open(rig.name("large" + i), null).orElseThrow());
            if (!kept) {
                delete("large" + i);
                IntStream.range(0, 20).forEach(_ -> put(1, "small" + random.nextLong()));
            }
        }

        rig.runFor(Duration.ofSeconds(15));

        assertThat(rig.tablets.link().objectTablets()).hasSize(tablets);
        readers.forEach(Download::close);
    }

    @Test
    void aChildThatAsksAgainGetsTheSameUsage() {
        rig = CatalogRig.simulated(folder);
        put(100, "a", "m", "z");
        Bequeath early = new Bequeath(PARENT, new TabletId(3), Points.of(rig.name("m")));
        rig.tablets.link().call(early);

        rig.split("m");

        assertThat(List.of(shareAt("a").bytes(), shareAt("m").bytes())).containsExactly(100L, 200L);
        assertThatThrownBy(() -> rig.tablets.link().call(early)).hasMessageContaining("does not keep the range");
        assertAllReadBack();
    }

    @Test
    void aTabletSplitsUntilNoTableIsTooLarge() {
        rig = CatalogRig.simulated(folder, new SplitPolicy(8 << 10, Long.MAX_VALUE));
        put(10, IntStream.range(0, 500).mapToObj(_ -> "key" + random.nextLong()).toArray(String[]::new));
        rig.runFor(Duration.ofSeconds(10));

        assertThat(rig.isSplitting()).isFalse();
        assertThat(objects.keySet().stream().map(this::shareAt).distinct())
                .hasSizeBetween(5, 16)
                .allSatisfy(share -> assertThat(share.versions()).isBetween(20L, 140L));
        assertAllReadBack();
    }

    @Test
    void overwritingDoesNotSplit() {
        rig = CatalogRig.simulated(folder, new SplitPolicy(8 << 10, Long.MAX_VALUE));
        IntStream.range(0, 500).forEach(i -> put(10, "key" + i % 20));
        rig.runFor(Duration.ofSeconds(3));

        assertThat(rig.tablets.link().objectTablets()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"spread, true, 2", "spread, false, 1", "one key, true, 1", "rising, true, 1"})
    void aLastingLoadSplitsOnlyIfThatSharesItOut(String keys, boolean nodeToSpare, int tablets) {
        rig = CatalogRig.simulated(folder, new SplitPolicy(Long.MAX_VALUE, 150));
        rig.nodeToSpare = nodeToSpare;
        for (int i = 0; i < 2000; i++) {
            int number = keys.equals("spread") ? random.nextInt(2000) : keys.equals("rising") ? i : 0;
            rig.objects().head(rig.name("%04d".formatted(number)), null);
            rig.runFor(Duration.ofMillis(5));
        }

        assertThat(rig.tablets.link().objectTablets()).hasSize(tablets);
    }

    @Test
    void versionsAndUploadsArePagedAsIfNothingHadSplit() {
        rig = CatalogRig.simulated(folder);
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
        for (String key : List.of("a", "b/1", "b/1", "b/2", "c", "c", "c", "e/1", "f")) {
            put(1, key);
            rig.uploads().begin(rig.name(key), CatalogRig.ATTRIBUTES, null, List.of());
        }
        delete("c");
        List<Listing<?>> before = pages();

        List.of("b/2", "c", "d", "d1", "e/2", "g").forEach(rig::split);

        assertThat(pages()).isEqualTo(before);
    }

    @Test
    void aBatchOfDeletionsIsAnsweredInItsOwnOrder() {
        rig = CatalogRig.simulated(folder);
        put(1, "a", "m", "z");
        List.of("m", "x").forEach(rig::split);
        Condition wrong = new Condition.Matches(List.of("another"));

        List<Deletion.Outcome> outcomes = rig.objects()
                .delete(
                        rig.bucket,
                        List.of(
                                new Deletion("z", null, wrong, false, UserId.ROOT),
                                new Deletion("a", null, Condition.NONE, false, UserId.ROOT),
                                new Deletion("m", null, wrong, false, UserId.ROOT),
                                new Deletion("z", null, Condition.NONE, false, UserId.ROOT)));

        assertThat(outcomes).map(Deletion.Done.class::isInstance).containsExactly(false, true, false, true);
        objects.keySet().retainAll(List.of("m"));
        assertAllReadBack();
    }

    @Test
    void theLossOfALentBlobIsTracedToItsBorrowersObjects() {
        rig = CatalogRig.simulated(folder);
        put(LARGE, "z");
        BlobId blob = rig.dataBlobs().getFirst();
        put(LARGE, "a", "y");
        rig.split("m");
        rig.group.disks().forEach(disk -> rig.scheduler.await(disk.delete(List.of(blob))));
        rig.scheduler.await(rig.tablets.deliver(
                PARENT, new Target.Named(PARENT), owner -> owner.owner().reportLoss(blob)));

        assertThat(new LossReport(rig.tablets.link(), rig.group.store(), rig.scheduler)
                        .find(rig.buckets().list(), 9))
                .extracting(LostObject::key)
                .containsExactly("z");
    }

    private List<Listing<?>> pages() {
        List<Listing<?>> pages = new ArrayList<>();
        for (String delimiter : List.of("", "/")) {
            for (String after : List.of("", "b/", "b/1", "c", "e/1")) {
                for (int limit = 1; limit < 12; limit++) {
                    ListQuery query = new ListQuery("", delimiter, after, limit);
                    pages.add(rig.objects().listVersions(rig.bucket, query, null));
                    pages.add(rig.uploads().list(rig.bucket, query, null));
                    pages.add(rig.uploads().list(rig.bucket, query, "0"));
                    rig.objects()
                            .head(rig.name(after), null)
                            .ifPresent(latest -> pages.add(rig.objects()
                                    .listVersions(
                                            rig.bucket, query, latest.version().id())));
                }
            }
        }
        return pages;
    }

    private Share shareAt(String key) {
        return rig.tablets.link().call(new ShareRequests.Survey(Points.of(rig.name(key))));
    }

    private void put(int size, String... keys) {
        for (String key : keys) {
            objects.put(key, randomBytes(random, size));
            rig.put(key, objects.get(key));
        }
    }

    private void delete(String... keys) {
        rig.deleteAll(List.of(keys));
        Stream.of(keys).forEach(objects::remove);
    }

    private void assertAllReadBack() {
        assertThat(rig.objects()
                        .list(rig.bucket, new ListQuery("", "", "", 1000))
                        .entries())
                .extracting(ObjectSummary::key)
                .containsExactlyElementsOf(objects.keySet());
        objects.forEach((key, bytes) -> assertThat(rig.get(key)).contains(bytes));
    }
}

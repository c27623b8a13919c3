package io.octavo.cluster.client;

import static io.octavo.cluster.client.CatalogRig.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.secret.FrameSizes;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In the rig a full blob has 64 KiB, so a span of 16 KiB is large. */
class AppendsTest {
    private static final ConditionFactory PATIENTLY =
            await().pollInterval(Duration.ofMillis(20)).pollInSameThread().atMost(Duration.ofMinutes(1));

    private final Random random = new Random(1);
    private final Map<String, Bytes> model = new TreeMap<>();
    private CatalogRig rig;

    @BeforeEach
    void start(@TempDir Path folder) {
        rig = new CatalogRig(folder.resolve("state"));
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void smallAppendsOutliveTheStateFolderEndInFewSpansAndGiveTheirSpaceBack() {
        for (int n = 0; n < 600; n++) {
            append("log", n == 300 ? 40_000 : 1 + random.nextInt(200));
            if (n % 250 == 249) {
                rig.restart(true);
            }
        }

        assertHoldsTheModel();
        PATIENTLY.untilAsserted(() -> assertThat(slicesOf("log")).hasSizeLessThanOrEqualTo(16));
        assertHoldsTheModel();
        assertThat(rig.buckets().usage(rig.bucket).bytes())
                .isEqualTo(model.get("log").length());
        rig.delete("log");
        new Trees(rig).awaitNoLiveBlob();
    }

    @Test
    void aDownloadKeepsItsBytesThroughLaterAppendsMergesAndTheDeletion() {
        IntStream.range(0, 5).forEach(_ -> append("log", 20_000));
        append("log", 2000);
        append("log", 2000);
        PATIENTLY.untilAsserted(() -> assertThat(slicesOf("log")).hasSize(6));
        Bytes seen = model.get("log");

        try (BlobDownload early = open("log");
                BlobDownload late = open("log")) {
            List<Slice> resolved = slicesOf(early);
            append("log", 3000);
            PATIENTLY.untilAsserted(() -> assertThat(slicesOf("log")).hasSize(6));
            rig.delete("log");
            awaitCleanupOfAnotherObject();

            List<Bytes> read = new ArrayList<>();
            early.read(resolved.iterator(), read::add);
            assertThat(Bytes.concat(read)).isEqualTo(seen);
            assertThat(CatalogRig.read(late, 0, late.info().size())).isEqualTo(seen);
        }
        new Trees(rig).awaitNoLiveBlob();
    }

    @Test
    void aDownloadKeepsItsBytesWhenAppendsMoveThemIntoPagesAndTheObjectIsDeleted() {
        append("log", 20_000);
        Bytes seen = model.get("log");

        try (Download download = open("log")) {
            IntStream.range(0, 5).forEach(_ -> append("log", 20_000));
            rig.delete("log");
            rig.awaitDataBytes(0, 20_000);
            awaitCleanupOfAnotherObject();

            assertThat(CatalogRig.read(download, 0, seen.length())).isEqualTo(seen);
        }
        new Trees(rig).awaitNoLiveBlob();
    }

    @Test
    void mergingGetsPastSmallAppendsThatAreLost() {
        Chunks chunks = new Chunks(rig);
        IntStream.range(0, 5).forEach(_ -> append("log", 20_000));
        append("log", 15_000);
        append("log", 2000);
        rig.await(() -> chunks.rows('a') == 0 && slicesOf("log").getLast() instanceof Slice.Stored);
        chunks.lose(((Slice.Stored) slicesOf("log").getLast()).blob().id());

        append("log", 20_000);

        rig.await(() -> chunks.rows('a') == 0);
        try (Download download = open("log")) {
            assertThat(CatalogRig.read(download, 117_000, 20_000))
                    .isEqualTo(model.get("log").sliceFrom(117_000));
        }
    }

    @Test
    void theCommitDecidesAgainWhatWasAllowedBeforeTheBytesCame() {
        ObjectInfo stale = append("log", 100);
        ObjectInfo seen = append("log", 100);
        Bytes more = randomBytes(random, 20_000);

        assertRefused(Refusal.WRONG_OFFSET, () -> rig.append("log", stale, more, Condition.NONE));
        assertRefused(
                Refusal.CONDITION_FAILED, () -> rig.append("log", seen, more, new Condition.Matches(List.of("other"))));
        rig.buckets().change(rig.bucket, new RuleChange.SetQuota(OptionalLong.of(20_199)));
        assertRefused(Refusal.QUOTA_EXCEEDED, () -> rig.append("log", seen, more, Condition.NONE));
        assertHoldsTheModel();

        ObjectInfo other = rig.put("log", randomBytes(random, 200));
        assertRefused(Refusal.OBJECT_CHANGED, () -> rig.append("log", seen, more, Condition.NONE));
        rig.delete("log");
        assertRefused(Refusal.NO_SUCH_KEY, () -> rig.append("log", other, more, Condition.NONE));
        rig.awaitDataBytes(0, 0);

        ObjectInfo last = rig.put("log", randomBytes(random, 1));
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(false));
        assertRefused(Refusal.APPEND_TO_VERSIONS, () -> rig.append("log", last, more, Condition.NONE));
    }

    @Test
    void tagsThatAreSetWhileAnAppendComesAreKept() {
        ObjectInfo seen = append("log", 10);
        append("log", 10);
        List<Attributes.Field> tags = List.of(new Attributes.Field("colour", "red"));

        rig.objects().amend(rig.name("log"), seen, new Amendment.SetTags(tags));

        assertThat(append("log", 10).attributes().tags()).isEqualTo(tags);
        assertRefused(
                Refusal.OBJECT_CHANGED,
                () -> rig.objects().amend(rig.name("log"), seen, new Amendment.SetTags(List.of())));
    }

    @Test
    void anEncryptedObjectTakesABoundedNumberOfRunsAndOnlyUnderItsOwnKey() {
        List<Encryption.Run> runs = IntStream.range(1, Encryption.RUNS_MAX)
                .mapToObj(number -> new Encryption.Run(number, 1, 1 + number % 2))
                .toList();
        Encryption key = new Encryption(Encryption.Scheme.S3, "master", Bytes.utf8("first"), runs);
        Bytes frames = randomBytes(random, (int) key.storedLength());
        ObjectInfo first = rig.put("log", frames, CatalogRig.ATTRIBUTES.withEncryption(key), Condition.NONE);
        Encryption otherKey = new Encryption(Encryption.Scheme.S3, "master", Bytes.utf8("second"), runs);
        ObjectInfo second = rig.put("log", frames, CatalogRig.ATTRIBUTES.withEncryption(otherKey), Condition.NONE);
        Bytes seven = randomBytes(random, (int) FrameSizes.stored(7));

        assertRefused(Refusal.OBJECT_CHANGED, () -> rig.append("log", first, seven, Condition.NONE));
        assertThat(rig.append("log", second.size(), seven).size()).isEqualTo(second.size() + 7);
        assertThat(rig.append("log", second.size() + 7, seven).size()).isEqualTo(second.size() + 14);
        assertRefused(Refusal.TOO_MANY_PARTS, () -> rig.append("log", second.size() + 14, seven.sliceFrom(1)));
    }

    @Test
    void anAppendTakesTheHashAwayUntilTheObjectHasRested() {
        Trees trees = new Trees(rig);
        trees.setVerified(true);
        model.put("log", randomBytes(random, 3 * Trees.GROUP));
        trees.put("log", model.get("log"));

        ObjectInfo longer = append("log", Trees.GROUP + 5);

        assertThat(longer.verity()).isInstanceOf(Verity.Pending.class);
        trees.awaitHash("log");
        assertThat(rig.scheduler.instant()).isAfterOrEqualTo(longer.modified().plusSeconds(1));
        trees.assertProves("log", null, model.get("log"), 0);
        trees.setVerified(false);
        assertThat(append("log", 1).verity()).isNull();
        rig.delete("log");
        trees.awaitNoLiveBlob();
    }

    @Test
    void appendsAndMergesGoOnThroughSplits() {
        rig.splits = new SplitPolicy(12_000, 1000);
        rig.restart(false);

        PATIENTLY.until(() -> {
            IntStream.range(0, model.size() + 2).forEach(n -> append("log" + n, 1 + random.nextInt(100)));
            return rig.tablets.link().objectTablets().size() > 1;
        });
        IntStream.range(0, 150).forEach(n -> append("log" + n % model.size(), 50));

        PATIENTLY.untilAsserted(
                () -> model.keySet().forEach(key -> assertThat(slicesOf(key)).hasSizeLessThanOrEqualTo(7)));
        rig.restart(true);
        assertHoldsTheModel();
        rig.deleteAll(List.copyOf(model.keySet()));
        new Trees(rig).awaitNoLiveBlob();
    }

    private ObjectInfo append(String key, int length) {
        Bytes before = model.getOrDefault(key, Bytes.EMPTY);
        Bytes more = randomBytes(random, length);
        model.put(key, Bytes.concat(List.of(before, more)));
        return rig.append(key, before.length(), more);
    }

    /** Markers are applied in order, so this shows that Cleanup and the collector have seen all earlier ones. */
    private void awaitCleanupOfAnotherObject() {
        rig.put("witness", randomBytes(random, 1 << 20));
        rig.delete("witness");
        rig.awaitDataBytes(0, (1 << 20) - 1);
    }

    private void assertHoldsTheModel() {
        model.forEach((key, bytes) -> assertThat(rig.get(key)).as(key).contains(bytes));
    }

    private BlobDownload open(String key) {
        return (BlobDownload) rig.objects().open(rig.name(key), null).orElseThrow();
    }

    private List<Slice> slicesOf(String key) {
        try (Download download = open(key)) {
            return slicesOf((BlobDownload) download);
        }
    }

    private static List<Slice> slicesOf(BlobDownload download) {
        List<Slice> slices = new ArrayList<>();
        download.slices(0, download.info().size()).forEachRemaining(slices::add);
        return slices;
    }

    private static void assertRefused(Refusal expected, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        RefusedException.class, e -> assertThat(e.refusal()).isEqualTo(expected));
    }
}

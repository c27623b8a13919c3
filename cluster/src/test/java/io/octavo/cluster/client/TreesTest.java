package io.octavo.cluster.client;

import static io.octavo.cluster.client.CatalogRig.randomBytes;
import static io.octavo.cluster.client.Trees.GROUP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.hashing.Hashing;
import io.octavo.cluster.hashing.JobReader;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TreesTest {
    /** The largest object whose tree is inline. */
    private static final int INLINE_MAX = 257 * GROUP;

    private final Random random = new Random(1);
    private CatalogRig rig;
    private Trees trees;

    @BeforeEach
    void start(@TempDir Path folder) {
        rig = new CatalogRig(folder.resolve("state"));
        trees = new Trees(rig);
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, GROUP, GROUP + 1, INLINE_MAX, INLINE_MAX + 1, INLINE_MAX + 2})
    void aPutAndItsCopyHaveTheirTreesAtOnceAndGiveTheSpaceBack(int size) {
        trees.setVerified(true);
        Bytes bytes = randomBytes(random, size);

        assertThat(trees.put("first", bytes).verity()).isInstanceOf(Verity.Known.class);
        assertThat(trees.copy("first", 0, "copy").verity()).isEqualTo(trees.verityOf("first"));
        trees.assertProves("first", null, bytes, size);
        rig.delete("first");
        rig.restart(true);

        trees.assertProves("copy", null, bytes, 0);
        rig.awaitDataBytes(size + (size == 0 ? 0 : (size - 1) / GROUP * 64), Long.MAX_VALUE);
        rig.delete("copy");
        trees.awaitNoLiveBlob();
    }

    @Test
    void aBucketThatIsNotVerifiedStoresAndHashesNothing() {
        rig.put("key", randomBytes(random, 3 * GROUP));

        assertThat(trees.hashing(GROUP).step().join()).isFalse();
        assertThat(trees.verityOf("key")).isNull();
        rig.awaitDataBytes(3 * GROUP, 3 * GROUP);
    }

    @Test
    void aMultipartObjectIsHashedInStepsThatARestartDoesNotRepeat() {
        trees.setVerified(true);
        trees.hashAll();
        Bytes bytes = randomBytes(random, INLINE_MAX + 5000);
        assertThat(uploadInParts("key", bytes).verity()).isInstanceOf(Verity.Pending.class);
        AtomicLong read = new AtomicLong();
        JobReader counting = (job, length, sink) -> {
            read.addAndGet(length);
            return JobReader.of(rig.objects()).read(job, length, sink);
        };

        Hashing first = trees.hashing(8 * GROUP, counting);
        IntStream.range(0, 20).forEach(_ -> first.step().join());
        assertThat(read).hasValue(160 * GROUP);
        rig.restart(true);
        assertThat(trees.verityOf("key")).isInstanceOf(Verity.Pending.class);
        Futures.repeat(trees.hashing(8 * GROUP, counting)::step).join();

        assertThat(read).hasValue(bytes.length());
        trees.assertProves("key", null, bytes, 0);
        rig.delete("key");
        trees.awaitNoLiveBlob();
    }

    @Test
    void aStepForBytesThatHaveBeenReplacedIsRefusedAndLeavesNothing() {
        trees.setVerified(true);
        trees.hashAll();
        uploadInParts("key", randomBytes(random, INLINE_MAX + 1));
        trees.hashing(100 * GROUP).step().join();
        Bytes second = randomBytes(random, INLINE_MAX + 1);

        trees.hashing(
                        200 * GROUP,
                        (job, length, sink) -> JobReader.of(rig.objects())
                                .read(job, length, sink)
                                .whenComplete((_, _) -> uploadInParts("key", second)))
                .step()
                .join();

        assertThat(trees.verityOf("key")).isInstanceOf(Verity.Pending.class);
        trees.hashAll();
        trees.assertProves("key", null, second, 0);
        rig.delete("key");
        rig.awaitDataBytes(0, 0);
    }

    @Test
    void anUnreadableObjectIsReportedAndHoldsUpNoOther() {
        trees.setVerified(true);
        Bytes bytes = randomBytes(random, 3 * GROUP);
        uploadInParts("bad", bytes);
        uploadInParts("good", bytes);
        AtomicLong attempts = new AtomicLong();
        Hashing hashing = trees.hashing(GROUP, (job, length, sink) -> {
            if (job.name().key().equals("bad")) {
                attempts.incrementAndGet();
                throw new StorageException(Fault.LOST, "the bytes are gone");
            }
            return JobReader.of(rig.objects()).read(job, length, sink);
        });

        assertThatThrownBy(() -> Futures.await(Futures.repeat(hashing::step))).hasMessage("the bytes are gone");
        trees.assertProves("good", null, bytes, 0);
        assertThat(attempts).as("reads of what is lost, in several rounds").hasValue(1);
    }

    @Test
    void switchingOnHashesEveryVersionThatIsNotEncryptedAndSwitchingOffTakesNothingAway() {
        Bytes old = randomBytes(random, 2 * GROUP);
        rig.put("key", old);
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
        Bytes middle = randomBytes(random, 3 * GROUP);
        VersionId version = rig.put("key", middle).version().id();
        rig.delete("key");
        IntStream.range(0, 300).parallel().forEach(n -> rig.put("many/" + n, Bytes.utf8("number " + n)));
        Attributes secret = CatalogRig.ATTRIBUTES.withEncryption(
                new Encryption(Encryption.Scheme.KMS, "master", Bytes.utf8("wrapped"), List.of()));
        rig.put("secret", randomBytes(random, 100), secret, Condition.NONE);

        trees.setVerified(true);
        rig.put("later secret", randomBytes(random, 100), secret, Condition.NONE);
        trees.hashing(GROUP).step().join();
        rig.restart(false);
        trees.hashAll();
        trees.setVerified(false);
        rig.put("later", old);

        trees.assertProves("key", VersionId.NULL, old, 0);
        trees.assertProves("key", version, middle, GROUP);
        IntStream.range(0, 300).forEach(n -> trees.assertProves("many/" + n, null, Bytes.utf8("number " + n), 0));
        assertThat(Stream.of("key", "secret", "later secret", "later").map(trees::verityOf))
                .containsOnlyNulls();
    }

    @Test
    void aTagThatIsSetWhileTheHashComesIsKept() {
        trees.setVerified(true);
        Bytes bytes = randomBytes(random, 2 * GROUP);
        ObjectInfo pending = uploadInParts("key", bytes);
        List<Attributes.Field> tags = List.of(new Attributes.Field("colour", "red"));
        trees.hashAll();

        rig.objects().amend(rig.name("key"), pending, new Amendment.SetTags(tags));

        ObjectInfo amended = rig.objects().head(rig.name("key"), null).orElseThrow();
        assertThat(amended.attributes().tags()).isEqualTo(tags);
        trees.assertProves("key", null, bytes, 0);
    }

    @Test
    void aTreeThatIsGivenUpIsBuiltAgainEvenWithTheSettingOff() {
        Bytes bytes = randomBytes(random, 5 * GROUP);
        ObjectInfo object = trees.put("key", bytes);

        rig.objects().rebuildTree(rig.name("key"), object);

        assertThat(rig.objects().openTree(rig.name("key"), object)).isEmpty();
        trees.hashAll();
        trees.assertProves("key", null, bytes, 0);
    }

    @Test
    void switchingOnAgainBuildsATreeThatIsLost() {
        trees.setVerified(true);
        trees.hashAll();
        Bytes bytes = randomBytes(random, INLINE_MAX + 1);
        trees.put("key", bytes);
        new Chunks(rig)
                .lose(rig.dataBlobs().stream()
                        .filter(blob -> blob.size() == 257 * 64)
                        .findFirst()
                        .orElseThrow());

        trees.setVerified(true);
        trees.hashAll();

        trees.assertProves("key", null, bytes, 0);
        rig.await(() -> rig.tablets.lostBlobs() == 0);
    }

    @Test
    void treesJobsAndABackfillGoWithTheirKeysThroughSplits() {
        Map<String, Bytes> objects = new TreeMap<>();
        IntStream.range(0, 90)
                .forEach(n -> objects.put("key" + n, randomBytes(random, n % 30 == 1 ? INLINE_MAX + n : 40_000)));
        List<String> keys = List.copyOf(objects.keySet());
        IntStream.range(0, 30).forEach(n -> rig.put(keys.get(3 * n), objects.get(keys.get(3 * n))));
        trees.setVerified(true);
        IntStream.range(0, 30).forEach(n -> {
            trees.put(keys.get(3 * n + 1), objects.get(keys.get(3 * n + 1)));
            uploadInParts(keys.get(3 * n + 2), objects.get(keys.get(3 * n + 2)));
        });
        Hashing before = trees.hashing(2 * GROUP);
        IntStream.range(0, 20).forEach(_ -> before.step().join());
        trees.setVerified(true);

        rig.splits = new SplitPolicy(6000, 1000);
        rig.restart(false);
        await().atMost(Duration.ofMinutes(1))
                .until(() -> rig.tablets.link().objectTablets().size() > 2);

        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            trees.hashAll();
            objects.forEach((key, bytes) -> trees.assertProves(key, null, bytes, bytes.length() - 20_000));
        });
        rig.deleteAll(keys);
        trees.awaitNoLiveBlob();
    }

    private ObjectInfo uploadInParts(String key, Bytes bytes) {
        Upload upload = rig.uploads().begin(rig.name(key), CatalogRig.ATTRIBUTES, null, List.of());
        List<UploadPart> parts = List.of(
                rig.putPart(upload, 1, bytes.slice(0, GROUP + 77)),
                rig.putPart(upload, 2, bytes.sliceFrom(GROUP + 77)));
        return rig.uploads().complete(rig.name(key), upload.id(), parts, CatalogRig.digests(bytes), Condition.NONE);
    }
}

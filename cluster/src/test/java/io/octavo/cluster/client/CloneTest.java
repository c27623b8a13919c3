package io.octavo.cluster.client;

import static io.octavo.cluster.client.Migrating.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.blake3.Blake3;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.keyed.OriginRequests;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CloneTest {
    private final Random random = new Random(1);
    private CatalogRig rig;
    private Migrating migrating;

    @BeforeEach
    void start(@TempDir Path folder) {
        rig = new CatalogRig(folder.resolve("state"));
        migrating = new Migrating(rig);
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void writesNoBytesOfAnyObjectOrTreeAndOutlivesItsSource() {
        Trees trees = new Trees(rig);
        trees.setVerified(true);
        Map<String, Bytes> objects = new TreeMap<>();
        for (int size : new int[] {0, 1, 5000, 16_384, 20_000, 300_000, 5_000_000}) {
            objects.put("key" + size, CatalogRig.randomBytes(random, size));
        }
        objects.forEach(trees::put);
        Upload upload = rig.uploads().begin(rig.name("parts"), CatalogRig.ATTRIBUTES, null, List.of());
        List<UploadPart> parts = IntStream.rangeClosed(1, 6)
                .mapToObj(number -> rig.putPart(upload, number, objects.get("key20000")))
                .toList();
        objects.put("parts", Bytes.concat(Collections.nCopies(6, objects.get("key20000"))));
        rig.uploads().complete(rig.name("parts"), upload.id(), parts, new Digests("x-6", null), Condition.NONE);
        trees.hashAll();
        List<ObjectSummary> listed = migrating.versions(rig.bucket);
        pack();
        long before = rig.dataBytes();

        BucketId clone = begin();
        migrating.finish(clone);
        pack();

        assertThat(rig.dataBytes()).isLessThanOrEqualTo(before);
        migrating.empty(rig.bucket);
        rig.buckets().delete(migrating.bucket());
        await().pollInterval(Duration.ofMillis(10))
                .until(() -> migrating.rowsOf('x') + migrating.rowsOf('h') + migrating.rowsOf('d') == 0);
        assertThat(migrating.versions(clone)).isEqualTo(listed);
        objects.forEach((key, bytes) -> {
            assertThat(migrating.read(clone, key, null)).isEqualTo(bytes);
            assertThat(rig.objects()
                            .head(new ObjectName(clone, key), null)
                            .orElseThrow()
                            .verity())
                    .isEqualTo(new Verity.Known(Blake3.fastest().hash(bytes)));
        });
        ObjectName joined = new ObjectName(clone, "parts");
        assertThat(rig.objects().parts(joined, rig.objects().head(joined, null).orElseThrow()))
                .isEqualTo(parts);
        migrating.empty(clone);
        trees.awaitNoLiveBlob();
    }

    @Test
    void addsLessThanAHundredthToTheDisksWithItsJournalAndCheckpoints() {
        Bytes bytes = CatalogRig.randomBytes(random, 1 << 20);
        IntStream.range(0, 24).forEach(number -> rig.put("key" + number, bytes));
        long before = blobBytes();

        migrating.finish(begin());

        assertThat(blobBytes() - before).isLessThan(before / 100);
    }

    /** Nothing merges the spans of a clone later. In virtual time the source's are not merged before it is cloned. */
    @Test
    void joinsTheSmallAppendsThatItsSourceHasYetToMerge(@TempDir Path folder) {
        rig.close();
        rig = CatalogRig.simulated(folder);
        migrating = new Migrating(rig);
        Bytes log = CatalogRig.randomBytes(random, 10_000);
        BucketId clone = begin();
        for (int offset = 0; offset < log.length(); offset += 100) {
            rig.append("log", offset, log.slice(offset, 100));
        }
        pack();

        try (Download source = rig.objects().open(rig.name("log"), null).orElseThrow()) {
            assertThat(source.stretches(0, 1000)).hasSize(100);
            rig.client
                    .adoptions()
                    .share(
                            source,
                            rig.name("log"),
                            rig.buckets().find("clone").orElseThrow(),
                            migrating.of(clone).origin());
        }

        try (Download copy =
                rig.objects().open(new ObjectName(clone, "log"), null).orElseThrow()) {
            assertThat(copy.stretches(0, 1000)).hasSizeLessThan(20);
            assertThat(CatalogRig.read(copy, 0, log.length())).isEqualTo(log);
        }
    }

    @Test
    void answersNothingWrongBeforeItIsCompleteAndMissesNoKeyThatStays() {
        List.of("a", "b", "c", "d").forEach(key -> rig.put(key, Bytes.utf8(key)));
        BucketId clone = begin();
        migrating.step(clone, 1);
        assertRefused(Refusal.CLONING, () -> rig.objects().head(new ObjectName(clone, "d"), null));
        assertRefused(Refusal.CLONING, () -> migrating.versions(clone));
        assertRefused(
                Refusal.CLONING,
                () -> rig.objects()
                        .delete(clone, List.of(new Deletion("a", null, Condition.NONE, false, UserId.ROOT))));

        rig.delete("b");
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
        rig.put("a", Bytes.utf8("later"));
        VersionId newer = rig.put("c", Bytes.utf8("later")).version().id();
        migrating.step(clone, 1);
        rig.restart(true);
        migrating.finish(clone);

        assertThat(migrating.versions(clone)).extracting(ObjectSummary::key).containsExactly("a", "c", "c", "d");
        assertThat(migrating.read(clone, "a", null)).isEqualTo(Bytes.utf8("a"));
        assertThat(rig.objects()
                        .head(new ObjectName(clone, "c"), null)
                        .orElseThrow()
                        .version()
                        .id())
                .isEqualTo(newer);
        assertThat(rig.buckets().usage(clone).versions()).isEqualTo(4);
    }

    @Test
    void isPrivateAndUnlockedAndTakesNoNameThatIsInUse() {
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
        rig.buckets().change(rig.bucket, new RuleChange.EnableLock(null));
        Stream.of(BucketSetting.POLICY, BucketSetting.LIFECYCLE, BucketSetting.ACL, BucketSetting.CORS)
                .forEach(setting -> rig.buckets().configure(migrating.bucket(), setting, Bytes.EMPTY));
        rig.put(
                "a",
                Bytes.EMPTY,
                CatalogRig.ATTRIBUTES
                        .withLock(new Lock(null, Lock.LegalHold.ON))
                        .withGrants(List.of(Grant.toGroup(Grant.Grantee.ALL_USERS, Grant.Right.READ))),
                Condition.NONE);
        BucketId clone = begin();
        assertRefused(Refusal.BUCKET_EXISTS, this::begin);
        assertRefused(
                Refusal.CLONING,
                () -> migrating
                        .migrations()
                        .beginClone(rig.buckets().find("clone").orElseThrow(), "third"));
        migrating.finish(clone);

        assertThat(rig.buckets().find("clone").orElseThrow().settings()).containsOnlyKeys(BucketSetting.CORS);
        assertThat(rig.objects()
                        .head(new ObjectName(clone, "a"), null)
                        .orElseThrow()
                        .attributes())
                .isEqualTo(CatalogRig.ATTRIBUTES);
    }

    private BucketId begin() {
        return migrating.migrations().beginClone(migrating.bucket(), "clone").id();
    }

    private long blobBytes() {
        return rig.group.disks().stream()
                .flatMap(disk -> disk.parts().keySet().stream())
                .map(BlobId::whole)
                .distinct()
                .mapToLong(BlobId::size)
                .sum();
    }

    private void pack() {
        rig.tablets.link().call(new OriginRequests.Pack(Points.first(rig.bucket)));
    }
}

package io.octavo.cluster.client;

import static io.octavo.cluster.client.CatalogRig.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Dedup;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random operations, with restarts, failovers, splits, flushes, compactions and checkpoints in between, agree with a sorted map. So does a clone. */
class ModelTest {
    private static final int[] SIZES = {0, 1, 300, 4096, 16_383, 16_384, 16_385, 300_000, 1_100_000};

    private final NavigableMap<String, Bytes> model = new TreeMap<>();
    private Random random;
    private CatalogRig rig;

    /** Null unless the bucket is verified. */
    private Trees trees;

    /** Null unless the bucket is deduplicated, most of the time. Objects are then cut from it. */
    private Bytes stock;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void agreesWithASortedMap(long seed, @TempDir Path folder) {
        random = new Random(seed);
        try (CatalogRig opened = new CatalogRig(folder.resolve("state"))) {
            rig = opened;
            stock = seed >= 2 ? randomBytes(random, 3_000_000) : null;
            for (int i = 0; i < 600; i++) {
                if (seed == 3 && i == 300) {
                    trees = new Trees(rig);
                    trees.setVerified(true);
                }
                rig.deduplicates = stock != null && i % 100 < 80;
                operate("key" + random.nextInt(40));
                if (trees != null && i % 5 == 0) {
                    trees.hashing(32 * Trees.GROUP).step().join();
                }
            }
            rig.restart(true);
            assertThat(rig.objects()
                            .list(rig.bucket, new ListQuery("", "", "", 1000))
                            .entries())
                    .extracting(ObjectSummary::key)
                    .containsExactlyElementsOf(model.keySet());
            model.forEach((key, bytes) -> assertThat(rig.get(key)).contains(bytes));
            if (trees != null) {
                model.keySet().forEach(trees::awaitHash);
                model.forEach((key, bytes) -> trees.assertProves(key, null, bytes, random.nextInt(bytes.length() + 1)));
            }
            assertThat(rig.buckets().usage(rig.bucket))
                    .isEqualTo(new BucketUsage(
                            model.size(),
                            model.values().stream().mapToLong(Bytes::length).sum(),
                            rig.buckets().rules(rig.bucket)));

            assertThatACloneOutlivesAll();
            new Chunks(rig).awaitNothingLeft();
        }
    }

    private void assertThatACloneOutlivesAll() {
        Migrating migrating = new Migrating(rig);
        if (stock != null) {
            rig.buckets().configure(migrating.bucket(), BucketSetting.DEDUP, Dedup.ON.document());
        }
        BucketId clone =
                migrating.migrations().beginClone(migrating.bucket(), "clone").id();
        migrating.step(clone, 10);
        rig.failOver();
        migrating.finish(clone);
        // Or the reservations that the failover has left keep the loans for a minute.
        rig.restart(false);

        rig.deleteAll(List.copyOf(model.keySet()));
        rig.await(() -> migrating.rowsOf('x') + migrating.rowsOf('d') == 0
                && rig.buckets().savings(rig.bucket).storedBytes() == 0);

        model.forEach(
                (key, bytes) -> assertThat(migrating.read(clone, key, null)).isEqualTo(bytes));
        migrating.empty(clone);
    }

    private void operate(String key) {
        int choice = random.nextInt(100);
        Map.Entry<String, Bytes> existing = model.ceilingEntry("key" + random.nextInt(40));
        if (choice < 12) {
            appendSome(key);
        } else if (choice < 45 || existing == null) {
            model.put(key, someBytes());
            if (trees == null) {
                rig.put(key, model.get(key));
            } else {
                trees.put(key, model.get(key));
            }
        } else if (choice < 60) {
            model.remove(key);
            rig.delete(key);
        } else if (choice < 70) {
            Bytes source = existing.getValue();
            int offset = random.nextBoolean() ? 0 : random.nextInt(source.length() / 2 + 1);
            if (trees == null) {
                rig.copy(existing.getKey(), offset, source.length() - offset, key);
            } else {
                trees.copy(existing.getKey(), offset, key);
            }
            model.put(key, source.sliceFrom(offset));
        } else if (choice < 76) {
            uploadInParts(key);
        } else if (choice < 78) {
            rig.restart(random.nextBoolean());
        } else if (choice < 79) {
            rig.failOver();
        } else if (choice < 80) {
            rig.await(() -> !rig.isSplitting());
            rig.beginSplit(
                    rig.deduplicates && random.nextBoolean()
                            ? new Chunks(rig).point(Integer.toHexString(random.nextInt(16)))
                            : Points.of(rig.name(key)));
        } else {
            assertThat(rig.get(key)).isEqualTo(Optional.ofNullable(model.get(key)));
            checkRange(existing.getKey(), existing.getValue());
        }
    }

    @Test
    void everyVersionOfADeduplicatedAndVerifiedBucketKeepsItsBytesAndItsHash(@TempDir Path folder) {
        record Kept(String key, VersionId id, Bytes bytes) {}
        random = new Random(4);
        try (CatalogRig opened = new CatalogRig(folder.resolve("state"))) {
            rig = opened;
            rig.deduplicates = true;
            stock = randomBytes(random, 2_000_000);
            trees = new Trees(rig);
            trees.setVerified(true);
            rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
            List<Kept> noncurrent = new ArrayList<>();
            for (int i = 0; i < 120; i++) {
                String key = "key" + random.nextInt(4);
                Optional<Kept> before = currentId(key).map(id -> new Kept(key, id, model.get(key)));
                operate(key);
                before.filter(kept -> !currentId(key).equals(Optional.of(kept.id)))
                        .ifPresent(noncurrent::add);
                if (i % 4 == 0 && !noncurrent.isEmpty()) {
                    Kept dropped = noncurrent.remove(random.nextInt(noncurrent.size()));
                    rig.delete(dropped.key, dropped.id, Condition.NONE, false);
                    trees.hashing(32 * Trees.GROUP).step().join();
                }
            }
            trees.hashAll();

            assertThat(noncurrent).hasSizeGreaterThan(10);
            noncurrent.forEach(kept -> trees.assertProves(kept.key, kept.id, kept.bytes, 0));
            model.forEach((key, bytes) -> trees.assertProves(key, null, bytes, 0));
            rig.objects()
                    .listVersions(rig.bucket, new ListQuery("", "", "", 1000), null)
                    .entries()
                    .forEach(entry -> rig.delete(entry.key(), entry.version().id(), Condition.NONE, false));
            new Chunks(rig).awaitNothingLeft();
        }
    }

    private Optional<VersionId> currentId(String key) {
        return Optional.of(key)
                .filter(model::containsKey)
                .map(_ -> rig.objects()
                        .head(rig.name(key), null)
                        .orElseThrow()
                        .version()
                        .id());
    }

    private void appendSome(String key) {
        if (rig.buckets().rules(rig.bucket).hasHistory()) {
            return;
        }
        for (int left = 1 + random.nextInt(6); left > 0; left--) {
            Bytes before = model.getOrDefault(key, Bytes.EMPTY);
            Bytes more = randomBytes(random, 1 + SIZES[random.nextInt(random.nextInt(20) == 0 ? SIZES.length : 6)]);
            rig.append(key, before.length(), more);
            model.put(key, Bytes.concat(List.of(before, more)));
        }
    }

    private void uploadInParts(String key) {
        Upload upload = rig.uploads().begin(rig.name(key), CatalogRig.ATTRIBUTES, null, List.of());
        List<UploadPart> chosen = new ArrayList<>();
        List<Bytes> contents = new ArrayList<>();
        for (int number = 1, last = 1 + random.nextInt(8); number <= last; number++) {
            Bytes bytes = someBytes();
            UploadPart part = rig.putPart(upload, number, bytes);
            if (number == last || random.nextInt(4) > 0) {
                chosen.add(part);
                contents.add(bytes);
            }
        }
        model.put(key, Bytes.concat(contents));
        rig.uploads().complete(rig.name(key), upload.id(), chosen, CatalogRig.digests(model.get(key)), Condition.NONE);
    }

    private void checkRange(String key, Bytes expected) {
        int offset = random.nextInt(expected.length() + 1);
        int length = random.nextInt(expected.length() - offset + 1);
        try (Download download = rig.objects().open(rig.name(key), null).orElseThrow()) {
            assertThat(CatalogRig.read(download, offset, length)).isEqualTo(expected.slice(offset, length));
            if (download.info().verity() instanceof Verity.Known) {
                trees.assertProves(key, null, expected, offset);
            }
        }
    }

    private Bytes someBytes() {
        int size = SIZES[random.nextInt(SIZES.length)];
        return stock == null ? randomBytes(random, size) : stock.slice(random.nextInt(stock.length() - size), size);
    }
}

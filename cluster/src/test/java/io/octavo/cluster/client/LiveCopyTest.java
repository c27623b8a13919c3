package io.octavo.cluster.client;

import static io.octavo.cluster.client.CatalogRig.randomBytes;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.cluster.decree.Share;
import io.octavo.cluster.decree.ShareRequests;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.split.Bequeath;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A child copies its parent's table while the parent serves. */
class LiveCopyTest {
    private static final TabletId PARENT = new TabletId(2);
    private static final TabletId CHILD = new TabletId(3);

    private final Random random = new Random(1);
    private final NavigableMap<String, Bytes> objects = new TreeMap<>();
    private CatalogRig rig;

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        rig.close();
    }

    /** With a long lag the seal carries the changes, and with a short one a second checkpoint does. */
    @ParameterizedTest
    @CsvSource({"1000000, 0", "2000, 1"})
    void theRangeIsServedWhileTheTableIsCopiedAndTheChildGetsEveryChange(long lagBytes, int lastCheckpoint) {
        rig = CatalogRig.simulated(folder, new SplitPolicy(Long.MAX_VALUE, Long.MAX_VALUE, 1, lagBytes));
        put("a", "m", "n", "z");
        CompletableFuture<Void> slowDisks = new CompletableFuture<>();
        AtomicInteger waiting = new AtomicInteger();
        rig.beforePut = blob -> {
            if (!isOfChild(blob, Channel.CHECKPOINTS)) {
                return Futures.done();
            }
            waiting.incrementAndGet();
            return blob.position().step() <= lastCheckpoint ? slowDisks : refusal();
        };

        rig.beginSplit("m");
        rig.await(() -> waiting.get() > 0);
        for (int i = 0; i < 20; i++) {
            put("b" + i, "m", "x" + i);
            rig.runFor(Duration.ofMillis(100));
        }
        rig.delete("n");
        objects.remove("n");
        assertAllIsThere();
        assertThat(isBorn()).isFalse();
        slowDisks.complete(null);
        rig.await(this::isBorn);

        assertThat(childsCheckpoints()).anyMatch(blob -> blob.position().step() == lastCheckpoint);
        rig.restart(true);
        assertAllIsThere();
        assertUsageIsDivided();
    }

    @Test
    void copiesThatFailLeaveNoBlobsAndInTheEndTheChildAsksForACheckpoint() {
        rig = CatalogRig.simulated(folder);
        put("a", "m", "z");
        AtomicInteger manifests = new AtomicInteger();
        AtomicInteger requests = new AtomicInteger();
        rig.beforePut = blob -> {
            // The table has two files.
            if (isOfChild(blob, Channel.CHECKPOINTS) && blob.cookie() == 2) {
                manifests.incrementAndGet();
                return refusal();
            }
            return Futures.done();
        };
        rig.loses = request -> request instanceof Bequeath && requests.incrementAndGet() > 0;

        rig.beginSplit("m");
        rig.await(() -> requests.get() > 0);

        assertThat(manifests).hasValue(SplitPolicy.DEFAULT.liveCopiesMax());
        assertThat(childsCheckpoints()).isEmpty();
        put("n");
        rig.beforePut = _ -> Futures.done();
        rig.loses = _ -> false;
        rig.await(() -> !rig.isSplitting());
        assertAllIsThere();
        assertUsageIsDivided();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCopyThatFallsTooFarBehindOrOutlivesItsParentsGenerationIsMadeAgain(boolean fallsBehind) {
        rig = CatalogRig.simulated(folder, new SplitPolicy(Long.MAX_VALUE, Long.MAX_VALUE, 2, 500));
        List<String> doomed = IntStream.range(0, 200).mapToObj(i -> "x" + i).toList();
        doomed.forEach(key -> rig.put(key, Bytes.utf8(key)));
        put("a", "m");
        CompletableFuture<Void> slowDisks = new CompletableFuture<>();
        rig.beforePut = blob -> isOfChild(blob, Channel.CHECKPOINTS) && blob.cookie() > 0 ? slowDisks : Futures.done();

        rig.beginSplit("m");
        rig.await(() -> !childsCheckpoints().isEmpty());
        if (!fallsBehind) {
            rig.scheduler.await(rig.tablets.deliver(PARENT, new Target.Named(PARENT), parent -> {
                parent.tablet().stop("the test says so");
                return parent.tablet().closed();
            }));
        }
        rig.deleteAll(doomed);
        rig.runFor(Duration.ofSeconds(1));
        slowDisks.complete(null);
        rig.await(this::isBorn);

        assertThat(childsCheckpoints()).allMatch(blob -> blob.position().generation() == 2);
        assertAllIsThere();
        assertUsageIsDivided();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aSplitThatIsCutAtAnyWriteEndsAfterARestart(int liveCopies) {
        for (int writes = 0; ; writes++) {
            objects.clear();
            rig = CatalogRig.simulated(
                    folder.resolve("cut-" + writes), new SplitPolicy(Long.MAX_VALUE, Long.MAX_VALUE, liveCopies, 2000));
            put("a", "m", "z");
            AtomicInteger left = new AtomicInteger(writes);
            rig.beforePut = _ -> left.getAndDecrement() > 0 ? Futures.done() : refusal();

            rig.beginSplit("m");
            rig.await(() -> left.get() < 0 || isBorn());
            boolean wasBorn = isBorn();
            rig.scheduler.await(rig.tablets.stop());
            rig.beforePut = _ -> Futures.done();
            rig.restart(true);
            rig.await(() -> !rig.isSplitting());

            assertAllIsThere();
            assertUsageIsDivided();
            if (wasBorn) {
                assertThat(writes).isGreaterThan(5);
                return;
            }
            rig.close();
        }
    }

    @Test
    void aFileThatHasRottedInTheParentsFolderDoesNotGetIntoTheChild() throws IOException {
        rig = new CatalogRig(folder);
        IntStream.range(0, 150).forEach(_ -> put("a" + longKey()));
        put("m", "z");
        Manifest stored = rig.scheduler.await(rig.tablets.deliver(PARENT, new Target.Named(PARENT), parent -> {
            parent.tablet().compact();
            return parent.tablet().checkpoint();
        }));
        File largest = stored.files().stream()
                .map(file -> folder.resolve("tablet-2/table/" + file.name()).toFile())
                .filter(file -> file.getName().endsWith(".sst"))
                .max(Comparator.comparingLong(File::length))
                .orElseThrow();
        try (RandomAccessFile file = new RandomAccessFile(largest, "rw")) {
            file.seek(file.length() / 2);
            file.writeLong(random.nextLong());
        }
        // Only a live copy can succeed, and that needs the parent to rebuild its table.
        rig.loses = Bequeath.class::isInstance;

        rig.beginSplit("m");
        rig.await(this::isBorn);
        rig.restart(true);

        assertAllIsThere();
    }

    /** RocksDB takes zeros for a write that a crash cut off, and opens without the files that were listed there. */
    @Test
    void aListOfFilesThatHasLostItsEndDoesNotCostTheChildItsRows() throws IOException {
        rig = new CatalogRig(folder);
        put("a", "m");
        rig.scheduler.await(rig.tablets.deliver(PARENT, new Target.Named(PARENT), parent -> {
            parent.tablet().compact();
            return parent.tablet().checkpoint();
        }));
        File list = folder.resolve("tablet-2/table").toFile().listFiles((_, name) -> name.startsWith("MANIFEST"))[0];
        long soundBytes = list.length();
        put("z");
        rig.scheduler.await(rig.tablets.deliver(
                PARENT,
                new Target.Named(PARENT),
                parent -> parent.flushAll().thenCompose(_ -> parent.tablet().checkpoint())));
        try (RandomAccessFile file = new RandomAccessFile(list, "rw")) {
            file.seek(soundBytes);
            file.write(new byte[(int) (file.length() - soundBytes)]);
        }

        rig.beginSplit("m");
        rig.await(this::isBorn);
        rig.restart(true);

        assertAllIsThere();
    }

    @Test
    void rowsThatCompressWellSplitNearTheLimitToo() {
        rig = new CatalogRig(folder);
        rig.splits = new SplitPolicy(256 << 10, Long.MAX_VALUE);
        rig.restart(false);

        IntStream.range(0, 290).forEach(i -> put("k".repeat(1000) + i));

        rig.await(this::isBorn);
        assertAllIsThere();
    }

    private String longKey() {
        return random.ints(500, 'a', 'z')
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    private static CompletableFuture<Void> refusal() {
        return failedFuture(new StorageException(Fault.UNAVAILABLE, "the disks are out"));
    }

    private static boolean isOfChild(BlobId blob, Channel channel) {
        return blob.tablet().equals(CHILD) && blob.channel().equals(channel);
    }

    private boolean isBorn() {
        return rig.tablets.link().objectTablets().contains(CHILD);
    }

    private List<BlobId> childsCheckpoints() {
        return rig.group.disks().stream()
                .flatMap(disk -> disk.parts().keySet().stream())
                .filter(part -> isOfChild(part, Channel.CHECKPOINTS))
                .toList();
    }

    private void put(String... keys) {
        for (String key : keys) {
            objects.put(key, randomBytes(random, 1 + random.nextInt(100)));
            rig.put(key, objects.get(key));
        }
    }

    private void assertAllIsThere() {
        assertThat(rig.objects()
                        .list(rig.bucket, new ListQuery("", "", "", 1000))
                        .entries())
                .extracting(ObjectSummary::key)
                .containsExactlyElementsOf(objects.keySet());
        objects.forEach((key, bytes) -> assertThat(rig.get(key)).contains(bytes));
    }

    private void assertUsageIsDivided() {
        Map.of("a", objects.headMap("m"), "m", objects.tailMap("m")).forEach((key, half) -> {
            Share share = rig.tablets.link().call(new ShareRequests.Survey(Points.of(rig.name(key))));
            assertThat(share.versions()).isEqualTo(half.size());
            assertThat(share.bytes())
                    .isEqualTo(half.values().stream().mapToLong(Bytes::length).sum());
        });
    }
}

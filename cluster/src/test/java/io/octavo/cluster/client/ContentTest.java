package io.octavo.cluster.client;

import static io.octavo.cluster.client.CatalogRig.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.group.MemoryVDisk;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.version.Deletion;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContentTest {
    private static final int MIB = 1 << 20;

    private final Random random = new Random(1);

    @TempDir
    Path folder;

    @Test
    void objectsOfEverySizeReadBackThroughAll28TwoDiskLosses() {
        try (CatalogRig rig = new CatalogRig(folder)) {
            Map<String, Bytes> objects = new TreeMap<>();
            for (int size : List.of(
                    0,
                    1,
                    3,
                    4,
                    5,
                    4095,
                    4096,
                    16_383,
                    16_384,
                    16_385,
                    4 * MIB - 1,
                    4 * MIB,
                    4 * MIB + 1,
                    16 * MIB + 1)) {
                objects.put("size" + size, randomBytes(random, size));
            }
            objects.forEach(rig::put);
            long total = objects.values().stream().mapToLong(Bytes::length).sum();
            rig.awaitDataBytes(total, total);
            for (int first = 0; first < 8; first++) {
                for (int second = first + 1; second < 8; second++) {
                    rig.tablets.stop().join();
                    rig.group.disks().forEach(MemoryVDisk::heal);
                    rig.group.disk(first).fail(Fault.UNAVAILABLE);
                    rig.group.disk(second).fail(Fault.UNAVAILABLE);
                    rig.restart(true);
                    objects.forEach((key, bytes) -> assertThat(rig.get(key)).contains(bytes));
                }
            }
        }
    }

    @Test
    void aCopySharesItsSourcesBlobsAndOutlivesIt() {
        try (CatalogRig rig = new CatalogRig(folder)) {
            Bytes bytes = randomBytes(random, 21 * MIB);
            rig.put("source", bytes);
            rig.put("marker", randomBytes(random, MIB));
            rig.copy("source", 0, bytes.length(), "copy");
            assertThat(rig.dataBytes()).isEqualTo(22 * MIB);

            rig.deleteAll(List.of("source", "marker"));
            rig.awaitDataBytes(21 * MIB, 21 * MIB);
            assertThat(rig.get("copy")).contains(bytes);

            rig.delete("copy");
            rig.awaitDataBytes(0, 0);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, MIB, 21 * MIB})
    void aDownloadOutlivesItsObject(int size) {
        try (CatalogRig rig = new CatalogRig(folder)) {
            Bytes bytes = randomBytes(random, size);
            rig.put("key", bytes);
            // A mixed blob that is stored but not yet committed would stay behind until its reservation lapsed.
            rig.flushAll();
            rig.awaitDataBytes(size, size);
            rig.restart(false);
            try (Download download = rig.objects().open(rig.name("key"), null).orElseThrow()) {
                rig.delete("key");
                // Once later garbage has gone twice over, the object's marker has had its turn.
                for (int i = 0; i < 2; i++) {
                    rig.put("later", randomBytes(random, MIB));
                    rig.delete("later");
                    rig.awaitDataBytes(size, size);
                }
                assertThat(CatalogRig.read(download, 0, size)).isEqualTo(bytes);
            }
            rig.awaitDataBytes(0, 0);
        }
    }

    @Test
    void theChangeThatDeletesAHugeObjectIsAsSmallAsThatForASmallOne() {
        try (CatalogRig rig = new CatalogRig(folder)) {
            rig.put("tiny", randomBytes(random, 100));
            rig.put("blob", randomBytes(random, MIB));
            try (Download blob = rig.objects().open(rig.name("blob"), null).orElseThrow();
                    Draft huge = rig.objects().draft(rig.name("huge"), 10_000L * MIB)) {
                IntStream.range(0, 10_000).forEach(_ -> huge.share(blob, 0, MIB));
                rig.objects().put(huge, CatalogRig.ATTRIBUTES, new Digests("", null), Condition.NONE);
            }

            assertThat(bytesToDelete(rig, "huge")).isPositive().isLessThan(bytesToDelete(rig, "tiny") + 64);
        }
    }

    /** The size of the rows that a deletion writes. */
    private static long bytesToDelete(CatalogRig rig, String key) {
        Deletion deletion = new Deletion(key, null, Condition.NONE, false, UserId.ROOT);
        ObjectRequests.Delete delete = new ObjectRequests.Delete(rig.bucket, List.of(deletion));
        TabletId tablet = rig.tablets.link().objectTablets().getFirst();
        return rig.tablets
                .deliver(
                        tablet,
                        delete.target(),
                        running -> delete.run(running, change -> {
                            assertThat(delete.applyIfRouted(change))
                                    .map(Optional::orElseThrow)
                                    .singleElement()
                                    .isInstanceOf(Deletion.Done.class);
                            return change.rows().encodedBytes();
                        }))
                .join();
    }

    @Test
    void mixedBlobsShrinkToWhatIsLive() {
        try (CatalogRig rig = new CatalogRig(folder)) {
            Map<String, Bytes> objects = new TreeMap<>();
            IntStream.range(0, 1000).forEach(i -> objects.put("key" + i, randomBytes(random, 1000)));
            objects.forEach(rig::put);
            rig.awaitDataBytes(1_000_000, 1_000_000);

            List<String> doomed =
                    objects.keySet().stream().filter(key -> !key.endsWith("7")).toList();
            rig.deleteAll(doomed);
            doomed.forEach(objects::remove);

            rig.awaitDataBytes(100_000, 200_000);
            objects.forEach((key, bytes) -> assertThat(rig.get(key)).contains(bytes));
        }
    }

    @Test
    void brokenRefusedAndAbortedUploadsLeaveNoBlobs() {
        try (CatalogRig rig = new CatalogRig(folder)) {
            Bytes large = randomBytes(random, 9 * MIB);
            try (Draft broken = rig.objects().draft(rig.name("key"), 20 * MIB)) {
                broken.write(large);
            }
            assertThatThrownBy(() -> rig.put("key", large, new Condition.Matches(List.of())))
                    .hasMessage("NO_SUCH_KEY");
            Upload upload = rig.uploads().begin(rig.name("key"), CatalogRig.ATTRIBUTES, null, List.of());
            rig.putPart(upload, 1, large);
            rig.putPart(upload, 1, large);
            rig.uploads().abort(rig.name("key"), upload.id());
            assertThatThrownBy(() -> rig.putPart(upload, 2, large)).hasMessage("NO_SUCH_UPLOAD");

            rig.awaitDataBytes(0, 0);
            assertThat(rig.get("key")).isEmpty();
        }
    }

    @Test
    void aReservationFromBeforeALoneNodeStartedCannotCommit() {
        try (CatalogRig rig = new CatalogRig(folder)) {
            Reservation reservation = rig.tablets.link().call(new ContentRequests.Reserve(rig.name("key")));
            rig.restart(false);
            NewContent content = new NewContent.InBlobs(reservation, List.of());

            assertThatThrownBy(() -> rig.tablets
                            .link()
                            .call(new ObjectRequests.Put(
                                    rig.name("key"),
                                    content,
                                    CatalogRig.ATTRIBUTES,
                                    new Digests("", null),
                                    Condition.NONE)))
                    .hasMessageContaining("lapsed");
        }
    }

    @Test
    void transfersGoOnInSmallBuffersWhenOthersHoldTheLargeOnes() {
        try (CatalogRig rig = new CatalogRig(folder, 8 * MIB);
                Draft slow = rig.objects().draft(rig.name("slow"), 100 * MIB)) {
            slow.write(Bytes.utf8("holds the only large buffer"));
            Bytes bytes = randomBytes(random, 9 * MIB);
            rig.put("key", bytes);

            assertThat(rig.get("key")).contains(bytes);
            assertThat(rig.group.disk(0).parts().keySet()).allMatch(part -> part.size() <= BufferBudget.SMALL_BYTES);
        }
    }

    @Test
    void damagedStateFilesAreReplacedFromTheCheckpoint() throws IOException {
        try (CatalogRig rig = new CatalogRig(folder)) {
            IntStream.range(0, 300).forEach(i -> rig.put("key" + i, Bytes.utf8("value" + i)));
            await().until(() -> rig.group.disks().stream()
                    .anyMatch(disk -> disk.parts().keySet().stream()
                            .anyMatch(part -> part.channel().equals(Channel.CHECKPOINTS))));
            rig.tablets.stop().join();
            try (Stream<Path> files = Files.walk(rig.state())) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    Files.write(file, new byte[(int) Files.size(file)]);
                }
            }
            rig.restart(false);

            IntStream.range(0, 300).forEach(i -> assertThat(rig.get("key" + i)).contains(Bytes.utf8("value" + i)));
        }
    }
}

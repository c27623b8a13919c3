package io.octavo.cluster.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuotaTest {
    private CatalogRig rig;

    @BeforeEach
    void start(@TempDir Path state) {
        rig = new CatalogRig(state);
        setQuota(100_000);
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3})
    void racingWritersFillItToTheByteAndTheLosersLeaveNoBlobs(int splits) throws InterruptedException {
        List.of("key13", "key2", "key7").subList(0, splits).forEach(rig::split);
        List<Callable<ObjectInfo>> writers = IntStream.range(0, 20)
                .<Callable<ObjectInfo>>mapToObj(i -> () -> rig.put("key" + i, bytes(20_000)))
                .toList();
        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            assertThat(threads.invokeAll(writers))
                    .filteredOn(write -> write.state() == Future.State.FAILED)
                    .hasSize(15)
                    .allSatisfy(write -> assertThat(write.exceptionNow()).hasMessage("QUOTA_EXCEEDED"));
        }

        assertThat(used()).isEqualTo(100_000);
        assertOverQuota(() -> rig.put("one more byte", bytes(1)));
        rig.awaitDataBytes(100_000, 100_000);
    }

    @Test
    void anOverwriteCountsOnlyItsGrowthUnlessTheOldVersionIsKept() {
        rig.put("key", bytes(90_000));
        rig.put("key", bytes(100_000));
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));

        assertOverQuota(() -> rig.put("key", bytes(1)));
        rig.delete("key");
        assertThat(used()).isEqualTo(100_000);
        rig.delete("key", VersionId.NULL, Condition.NONE, false);
        assertThat(used()).isZero();
    }

    @Test
    void uploadPartsCountFromTheirArrivalUntilTheyAreDropped() {
        Upload upload = rig.uploads().begin(rig.name("key"), CatalogRig.ATTRIBUTES, null, List.of());
        rig.putPart(upload, 1, bytes(70_000));
        UploadPart kept = rig.putPart(upload, 1, bytes(60_000));
        rig.putPart(upload, 2, bytes(40_000));
        assertOverQuota(() -> rig.putPart(upload, 3, bytes(1)));
        setQuota(10);

        rig.uploads()
                .complete(rig.name("key"), upload.id(), List.of(kept), new Digests("joined", null), Condition.NONE);
        assertThat(used()).isEqualTo(60_000);

        setQuota(100_000);
        Upload abandoned = rig.uploads().begin(rig.name("other"), CatalogRig.ATTRIBUTES, null, List.of());
        rig.putPart(abandoned, 1, bytes(5));
        rig.restart(true);
        assertThat(used()).isEqualTo(60_005);
        rig.uploads().abort(rig.name("other"), abandoned.id());
        assertThat(used()).isEqualTo(60_000);
    }

    private void setQuota(long bytes) {
        rig.buckets().change(rig.bucket, new RuleChange.SetQuota(OptionalLong.of(bytes)));
    }

    private long used() {
        return rig.buckets().usage(rig.bucket).bytes();
    }

    private static Bytes bytes(int length) {
        return CatalogRig.randomBytes(new Random(length), length);
    }

    private static void assertOverQuota(ThrowingCallable write) {
        assertThatThrownBy(write).hasMessage("QUOTA_EXCEEDED");
    }
}

package io.octavo.cluster.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.decree.ShareRequests;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.BucketRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes to a bucket that lies in three tablets. */
class DecreeTest {
    private static final Bytes BODY = Bytes.utf8("body");
    private static final List<String> KEYS = List.of("a", "m", "z");

    private CatalogRig rig;
    private Bucket bucket;

    @BeforeEach
    void start(@TempDir Path folder) {
        rig = CatalogRig.simulated(folder);
        List.of("m", "x").forEach(rig::split);
        bucket = rig.buckets().find("bucket").orElseThrow();
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void aRuleHoldsInEveryTabletOnceItIsAcknowledgedAndInThoseBornLater() {
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
        assertThat(KEYS).allMatch(this::isVersioned);

        rig.split("y");
        assertThat(isVersioned("z")).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRuleThatWasCutShortIsFinishedInTheBackgroundOrByWhoeverSeesIt(boolean seen) {
        loseSpreadsTo("x");
        assertThatThrownBy(() -> rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true)))
                .matches(Fault.UNAVAILABLE::isOf);
        rig.loses = _ -> false;
        rig.restart(true);
        assertThat(isVersioned("z")).isFalse();

        if (seen) {
            assertThat(rig.buckets().rules(rig.bucket).hasHistory()).isTrue();
        } else {
            rig.client.finishBucketDeletions();
        }

        assertThat(KEYS).allMatch(this::isVersioned);
    }

    @Test
    void aDeletionNeedsEveryTabletEmptyAndDropsTheUploadsOfAll() {
        for (String key : KEYS) {
            rig.putPart(rig.uploads().begin(rig.name(key), CatalogRig.ATTRIBUTES, null, List.of()), 1, BODY);
        }
        rig.put("z", BODY);
        assertThatThrownBy(() -> rig.buckets().delete(bucket)).hasMessage("BUCKET_NOT_EMPTY");

        rig.delete("z");
        rig.buckets().delete(bucket);

        KEYS.forEach(key -> assertThatThrownBy(() -> rig.put(key, BODY)).hasMessage("NO_SUCH_BUCKET"));
        rig.awaitDataBytes(0, 0);
    }

    /** The put sets out just before each request of the deletion in turn. */
    @ParameterizedTest
    @ValueSource(strings = {"a", "m", "z"})
    void ofADeletionAndAPutExactlyOneSucceeds(String key) {
        Set<Boolean> winners = new HashSet<>();
        for (int moment = 1; moment <= 11; moment++) {
            Bucket raced = rig.buckets().create("raced" + moment, UserId.ROOT, "", Map.of(), false);
            Stream.of("m", "x").forEach(start -> rig.split(Points.of(raced.id(), start)));
            Request<ObjectInfo> request = new ObjectRequests.Put(
                    new ObjectName(raced.id(), key),
                    new NewContent.Small(BODY),
                    CatalogRig.ATTRIBUTES,
                    CatalogRig.digests(BODY),
                    Condition.NONE);
            AtomicInteger countdown = new AtomicInteger(moment);
            List<CompletableFuture<ObjectInfo>> put = new ArrayList<>();
            rig.loses = _ -> {
                if (countdown.decrementAndGet() == 0) {
                    put.add(rig.tablets.link().send(request));
                }
                return false;
            };

            Throwable deletion = catchThrowable(() -> rig.buckets().delete(raced));
            Throwable putting = catchThrowable(() -> rig.scheduler.await(put.getFirst()));

            assertThat(deletion == null ? putting : deletion)
                    .hasMessage(deletion == null ? "NO_SUCH_BUCKET" : "BUCKET_NOT_EMPTY");
            assertThat(deletion == null ? deletion : putting).isNull();
            assertThat(rig.buckets().find(raced.name()).isPresent()).isEqualTo(putting == null);
            winners.add(putting == null);
        }
        assertThat(winners).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDeletionThatWasCutShortIsDecidedLater(boolean overtaken) {
        loseSpreadsTo("x");
        assertThatThrownBy(() -> rig.buckets().delete(bucket)).matches(Fault.UNAVAILABLE::isOf);
        rig.loses = _ -> false;
        if (overtaken) {
            rig.put("z", BODY);
        }
        rig.restart(true);

        rig.client.finishBucketDeletions();

        assertThat(rig.buckets().find("bucket").isPresent()).isEqualTo(overtaken);
        KEYS.forEach(key ->
                assertThat(catchThrowable(() -> rig.put(key, BODY)) == null).isEqualTo(overtaken));
    }

    @Test
    void aBucketWhoseTabletIsOutDoesNotHoldUpTheDeletionOfAnother() {
        Bucket stuck = rig.buckets().create("stuck", UserId.ROOT, "", Map.of(), false);
        Bucket other = rig.buckets().create("other", UserId.ROOT, "", Map.of(), false);
        rig.loses = BucketRequests.Remove.class::isInstance;
        Stream.of(stuck, other)
                .forEach(doomed ->
                        assertThatThrownBy(() -> rig.buckets().delete(doomed)).matches(Fault.UNAVAILABLE::isOf));
        rig.loses = request ->
                request instanceof ShareRequests.Spread spread && spread.point().equals(Points.first(stuck.id()));

        assertThatThrownBy(rig.client::finishBucketDeletions).matches(Fault.UNAVAILABLE::isOf);

        assertThat(rig.buckets().list()).map(Bucket::name).containsExactly("bucket", "stuck");
    }

    @Test
    void oneTabletCanUseAllOfAQuotaAndWhatAnotherHasFreed() {
        rig.buckets().change(rig.bucket, new RuleChange.SetQuota(OptionalLong.of(1000)));
        rig.put("z", Bytes.wrap(new byte[1000]));
        KEYS.forEach(key -> assertThatThrownBy(() -> rig.put(key + 1, BODY)).hasMessage("QUOTA_EXCEEDED"));

        rig.delete("z");
        rig.put("a", Bytes.wrap(new byte[400]));
        rig.split("b");
        rig.put("b", Bytes.wrap(new byte[600]));

        KEYS.forEach(key -> assertThatThrownBy(() -> rig.put(key + 1, BODY)).hasMessage("QUOTA_EXCEEDED"));
    }

    private void loseSpreadsTo(String key) {
        rig.loses = request ->
                request instanceof ShareRequests.Spread spread && spread.point().equals(Points.of(rig.name(key)));
    }

    private boolean isVersioned(String key) {
        return rig.put(key, BODY).version().named();
    }
}

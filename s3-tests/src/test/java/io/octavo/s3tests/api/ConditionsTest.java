package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static io.octavo.s3tests.harness.Refusals.assertStatus;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestUpload;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;

class ConditionsTest extends SharedServerTest {
    private static final byte[] BYTES = Content.random(1, 100);
    private static final String OTHER_ETAG = Content.etag(new byte[1]);
    private static final int RACERS = 12;

    @Test
    void aReadHonoursEtagsAndDates() {
        String etag = bucket.put("key", BYTES).eTag();
        Instant modified = bucket.head("key").lastModified();
        Instant earlier = modified.minusSeconds(1);

        assertStatus(304, () -> bucket.get("key", b -> b.ifNoneMatch(etag)));
        assertStatus(304, () -> bucket.get("key", b -> b.ifModifiedSince(modified)));
        assertRefused(412, "PreconditionFailed", () -> bucket.get("key", b -> b.ifMatch(OTHER_ETAG)));
        assertRefused(412, "PreconditionFailed", () -> bucket.get("key", b -> b.ifUnmodifiedSince(earlier)));
        assertThat(bucket.get("key", b -> b.ifModifiedSince(earlier).ifUnmodifiedSince(modified))
                        .asByteArray())
                .isEqualTo(BYTES);
    }

    @Test
    void anEtagOutranksADate() {
        String etag = bucket.put("key", BYTES).eTag();
        Instant earlier = bucket.head("key").lastModified().minusSeconds(1);

        assertThat(bucket.get("key", b -> b.ifMatch(etag).ifUnmodifiedSince(earlier))
                        .asByteArray())
                .isEqualTo(BYTES);
        assertStatus(304, () -> bucket.get("key", b -> b.ifNoneMatch(etag).ifModifiedSince(earlier)));
    }

    @Test
    void aWriteWhoseConditionFailsChangesNothing() {
        bucket.put("key", BYTES);
        TestUpload upload = bucket.startUpload("key");
        List<CompletedPart> parts = List.of(upload.put(1, new byte[1]));

        assertRefused(412, "PreconditionFailed", () -> bucket.put("key", new byte[1], b -> b.ifNoneMatch("*")));
        assertRefused(412, "PreconditionFailed", () -> bucket.put("key", new byte[1], b -> b.ifMatch(OTHER_ETAG)));
        assertRefused(412, "PreconditionFailed", () -> upload.complete(parts, b -> b.ifNoneMatch("*")));
        assertRefused(404, "NoSuchKey", () -> bucket.put("absent", new byte[1], b -> b.ifMatch(OTHER_ETAG)));

        bucket.assertHolds("key", BYTES);
        bucket.assertLacks("absent");
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 200_000})
    void oneOfManyRacingCreatorsWins(int size) {
        for (int round = 0; round < 5; round++) {
            assertOneWinner("lock-" + round, round, size, b -> b.ifNoneMatch("*"));
        }
    }

    @Test
    void oneOfManyRacingReplacersWins() {
        bucket.put("key", BYTES);
        for (int round = 1; round <= 5; round++) {
            String etag = bucket.head("key").eTag();
            assertOneWinner("key", round, 1000, b -> b.ifMatch(etag));
        }
    }

    private void assertOneWinner(String key, long round, int size, Consumer<PutObjectRequest.Builder> condition) {
        Phaser start = new Phaser(RACERS);
        List<byte[]> winners = new CopyOnWriteArrayList<>();
        try (ExecutorService threads = Executors.newFixedThreadPool(RACERS)) {
            IntStream.range(0, RACERS)
                    .mapToObj(racer -> Content.random(round * RACERS + racer, size))
                    .map(bytes -> CompletableFuture.runAsync(
                            () -> {
                                start.arriveAndAwaitAdvance();
                                try {
                                    bucket.put(key, bytes, condition);
                                    winners.add(bytes);
                                } catch (S3Exception e) {
                                    assertThat(e.statusCode()).isEqualTo(412);
                                }
                            },
                            threads))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
        assertThat(winners).hasSize(1);
        bucket.assertHolds(key, winners.getFirst());
    }
}

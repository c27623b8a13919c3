package io.octavo.s3tests.harness;

import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;

/**
 * Puts, overwrites, copies and deletes keys of its own until a request fails, and remembers what each key may hold
 * afterwards: what was last acknowledged, or what the one unanswered request would have made of it.
 */
final class RecordingWriter {
    private static final String ABSENT = "absent";
    private static final int KEYS = 12;

    private final TestBucket bucket;
    private final String prefix;
    private final SplittableRandom random;
    private final Map<String, String> acknowledged = new TreeMap<>();
    private final Map<String, String> unanswered = new HashMap<>();
    private final AtomicInteger changes = new AtomicInteger();

    RecordingWriter(TestBucket bucket, long seed) {
        this.bucket = bucket;
        this.prefix = "seed-" + seed + "/";
        this.random = new SplittableRandom(seed);
        IntStream.range(0, KEYS).forEach(i -> acknowledged.put(prefix + i, ABSENT));
    }

    int acknowledgedChanges() {
        return changes.get();
    }

    /** Ends only by throwing. The writers start at different steps, so that a crash meets every kind of change. */
    void writeUntilFailure(int firstStep, Duration pause) {
        for (int step = firstStep; ; step++) {
            LockSupport.parkNanos(pause.toNanos());
            String key = prefix + random.nextInt(KEYS);
            switch (step % 10) {
                case 0 -> putInParts(key);
                case 2 -> put(key, random.nextInt(3 * MIB, 5 * MIB));
                case 3, 7 -> put(key, random.nextInt(16 * KIB, 500 * KIB));
                case 5 -> change(key, ABSENT, () -> bucket.delete(key));
                case 8 -> copyTo(key);
                default -> put(key, random.nextInt(16 * KIB));
            }
        }
    }

    void assertNothingLost(TestBucket recovered) {
        List<String> listed = recovered.keys();
        acknowledged.forEach((key, hash) -> {
            String found = hashOf(recovered, key);
            assertThat(found).as(key).isIn(hash, unanswered.getOrDefault(key, hash));
            assertThat(listed.contains(key)).as("%s is listed", key).isEqualTo(!found.equals(ABSENT));
        });
    }

    private void put(String key, int size) {
        byte[] bytes = Content.random(random.nextLong(), size);
        change(key, Content.md5Hex(bytes), () -> bucket.put(key, bytes));
    }

    private void putInParts(String key) {
        byte[] first = Content.random(random.nextLong(), Content.UPLOAD_PART);
        byte[] last = Content.random(random.nextLong(), random.nextInt(1, 40 * KIB));
        TestUpload upload = bucket.startUpload(key);
        CompletedPart[] parts = {upload.put(1, first), upload.put(2, last)};
        change(key, Content.md5Hex(Content.concat(first, last)), () -> upload.complete(parts));
    }

    private void copyTo(String key) {
        acknowledged.keySet().stream()
                .filter(source ->
                        !source.equals(key) && !acknowledged.get(source).equals(ABSENT))
                .findFirst()
                .ifPresent(source -> change(key, acknowledged.get(source), () -> bucket.copy(source, key, _ -> {})));
    }

    private void change(String key, String hash, Runnable request) {
        unanswered.put(key, hash);
        request.run();
        acknowledged.put(key, unanswered.remove(key));
        changes.incrementAndGet();
    }

    private static String hashOf(TestBucket bucket, String key) {
        try {
            return Content.md5Hex(bucket.get(key));
        } catch (NoSuchKeyException e) {
            return ABSENT;
        }
    }
}

package io.octavo.s3tests.harness;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Objects that differ as the backups of one machine do. */
public final class Backups {
    private static final int INSERTIONS = 3;

    /** That of the aws cli. */
    private static final int PART_BYTES = 8 * Content.MIB;

    private Backups() {}

    /** The same bytes, with a few of up to 4 KiB inserted at seeded places. */
    public static byte[] next(byte[] last, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ByteArrayOutputStream next = new ByteArrayOutputStream(last.length + INSERTIONS * 4096);
        int done = 0;
        for (int place : random.ints(INSERTIONS, 0, last.length).sorted().toArray()) {
            next.write(last, done, place - done);
            next.writeBytes(Content.random(random.nextLong(), random.nextInt(1, 4096)));
            done = place;
        }
        next.write(last, done, last.length - done);
        return next.toByteArray();
    }

    /** In parts of a fixed size, several at once. */
    public static void upload(TestBucket bucket, String key, byte[] bytes) {
        TestUpload upload = bucket.startUpload(key);
        upload.complete(
                IntStream.range(0, Math.ceilDiv(bytes.length, PART_BYTES))
                        .parallel()
                        .mapToObj(index -> upload.put(
                                index + 1,
                                Arrays.copyOfRange(
                                        bytes, index * PART_BYTES, Math.min(bytes.length, (index + 1) * PART_BYTES))))
                        .toList(),
                _ -> {});
    }
}

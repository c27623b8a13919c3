package io.octavo.s3tests.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import software.amazon.awssdk.services.s3.S3Client;

/** A bucket with an object of each size that is stored differently, and one made of upload parts. */
public record Sample(String bucketName) {
    private static final byte[] FIRST_PART = Content.random(-1, Content.UPLOAD_PART);
    private static final byte[] LAST_PART = Content.random(-2, 1000);

    public static Sample write(Server server, String bucketName) {
        TestBucket bucket = TestBucket.create(server.s3(), bucketName);
        Content.THRESHOLD_SIZES.forEach(size -> bucket.put("size-" + size, Content.random(size, size)));
        TestUpload upload = bucket.startUpload("in-parts");
        upload.complete(upload.put(1, FIRST_PART), upload.put(2, LAST_PART));
        return new Sample(bucketName);
    }

    /** Writes a sample to a new store, and stops the server. */
    public static Sample write(Store store) throws IOException {
        try (Server server = store.start()) {
            Sample sample = write(server, "sample");
            server.stop().output();
            return sample;
        }
    }

    public void assertWhole(Server server) {
        try (S3Client s3 = server.endpoint().clientWithoutRetries()) {
            TestBucket bucket = new TestBucket(s3, bucketName);
            Content.THRESHOLD_SIZES.forEach(size -> bucket.assertHolds("size-" + size, Content.random(size, size)));
            bucket.assertHolds("in-parts", Content.concat(FIRST_PART, LAST_PART));
            assertThat(bucket.keys()).hasSize(Content.THRESHOLD_SIZES.size() + 1);
        }
    }
}

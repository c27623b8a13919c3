package io.octavo.s3tests.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;

/** An object that is appended to through the SDK, and the bytes of the appends that were acknowledged. */
public final class TestLog {
    private final String key;
    private final ByteArrayOutputStream written = new ByteArrayOutputStream();

    /** For an object that starts with these bytes. */
    public TestLog(String key, byte[] start) {
        this.key = key;
        written.writeBytes(start);
    }

    public TestLog(String key) {
        this(key, new byte[0]);
    }

    public PutObjectResponse append(TestBucket bucket, int length) {
        return append(bucket, length, _ -> {});
    }

    public PutObjectResponse append(TestBucket bucket, int length, Consumer<PutObjectRequest.Builder> options) {
        byte[] more = Content.random(written.size(), length);
        PutObjectResponse answer = bucket.put(key, more, b -> options.accept(b.writeOffsetBytes(size())));
        written.writeBytes(more);
        assertThat(answer.size()).isEqualTo(size());
        return answer;
    }

    public long size() {
        return written.size();
    }

    public byte[] bytes() {
        return written.toByteArray();
    }
}

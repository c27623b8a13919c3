package io.octavo.s3tests.harness;

import java.util.List;
import java.util.function.Consumer;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumMode;
import software.amazon.awssdk.services.s3.model.CopyObjectRequest;
import software.amazon.awssdk.services.s3.model.CopyObjectResponse;
import software.amazon.awssdk.services.s3.model.CreateMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Shorthand for the SDK calls that most tests make on their bucket. */
public record TestBucket(S3Client s3, String name) {
    public static TestBucket create(S3Client s3, String name) {
        s3.createBucket(b -> b.bucket(name));
        return new TestBucket(s3, name);
    }

    public PutObjectResponse put(String key, byte[] bytes) {
        return put(key, bytes, _ -> {});
    }

    public PutObjectResponse put(String key, byte[] bytes, Consumer<PutObjectRequest.Builder> options) {
        return s3.putObject(b -> options.accept(b.bucket(name).key(key)), RequestBody.fromBytes(bytes));
    }

    public byte[] get(String key) {
        return get(key, _ -> {}).asByteArrayUnsafe();
    }

    public ResponseBytes<GetObjectResponse> get(String key, Consumer<GetObjectRequest.Builder> options) {
        return s3.getObjectAsBytes(b -> options.accept(b.bucket(name).key(key)));
    }

    public HeadObjectResponse head(String key) {
        return s3.headObject(b -> b.bucket(name).key(key).checksumMode(ChecksumMode.ENABLED));
    }

    public CopyObjectResponse copy(String from, String to, Consumer<CopyObjectRequest.Builder> options) {
        return s3.copyObject(b -> options.accept(
                b.sourceBucket(name).sourceKey(from).destinationBucket(name).destinationKey(to)));
    }

    public void delete(String key) {
        s3.deleteObject(b -> b.bucket(name).key(key));
    }

    public List<String> keys() {
        return s3.listObjectsV2Paginator(b -> b.bucket(name)).contents().stream()
                .map(S3Object::key)
                .toList();
    }

    public TestUpload startUpload(String key) {
        return startUpload(key, _ -> {});
    }

    public TestUpload startUpload(String key, Consumer<CreateMultipartUploadRequest.Builder> options) {
        return new TestUpload(
                this,
                key,
                s3.createMultipartUpload(b -> options.accept(b.bucket(name).key(key)))
                        .uploadId());
    }

    /** The request target of a key that needs no encoding. */
    public String path(String key) {
        return "/" + name + "/" + key;
    }

    public void assertHolds(String key, byte[] expected) {
        Content.assertSameBytes(get(key), expected);
    }

    public void assertLacks(String key) {
        Refusals.assertRefused(404, "NoSuchKey", () -> get(key));
    }
}

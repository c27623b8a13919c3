package io.octavo.s3tests.harness;

import java.util.List;
import java.util.function.Consumer;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.UploadPartCopyRequest;
import software.amazon.awssdk.services.s3.model.UploadPartCopyResponse;
import software.amazon.awssdk.services.s3.model.UploadPartRequest;
import software.amazon.awssdk.services.s3.model.UploadPartResponse;

/** Shorthand for the SDK calls on one multipart upload. */
public record TestUpload(TestBucket bucket, String key, String id) {
    public CompletedPart put(int number, byte[] bytes) {
        return CompletedPart.builder()
                .partNumber(number)
                .eTag(put(number, bytes, _ -> {}).eTag())
                .build();
    }

    public UploadPartResponse put(int number, byte[] bytes, Consumer<UploadPartRequest.Builder> options) {
        return bucket.s3()
                .uploadPart(
                        b -> options.accept(
                                b.bucket(bucket.name()).key(key).uploadId(id).partNumber(number)),
                        RequestBody.fromBytes(bytes));
    }

    public CompletedPart copy(int number, String sourceKey, Consumer<UploadPartCopyRequest.Builder> options) {
        UploadPartCopyResponse copied = bucket.s3()
                .uploadPartCopy(b -> options.accept(b.sourceBucket(bucket.name())
                        .sourceKey(sourceKey)
                        .destinationBucket(bucket.name())
                        .destinationKey(key)
                        .uploadId(id)
                        .partNumber(number)));
        return CompletedPart.builder()
                .partNumber(number)
                .eTag(copied.copyPartResult().eTag())
                .build();
    }

    public CompleteMultipartUploadResponse complete(CompletedPart... parts) {
        return complete(List.of(parts), _ -> {});
    }

    public CompleteMultipartUploadResponse complete(
            List<CompletedPart> parts, Consumer<CompleteMultipartUploadRequest.Builder> options) {
        return bucket.s3()
                .completeMultipartUpload(b -> options.accept(
                        b.bucket(bucket.name()).key(key).uploadId(id).multipartUpload(u -> u.parts(parts))));
    }

    public void abort() {
        bucket.s3().abortMultipartUpload(b -> b.bucket(bucket.name()).key(key).uploadId(id));
    }
}

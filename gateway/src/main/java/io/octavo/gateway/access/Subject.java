package io.octavo.gateway.access;

import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.gateway.policy.Question;
import org.jspecify.annotations.Nullable;

/**
 * What a permission is asked for.
 *
 * @param bucketName empty for the service
 * @param bucket null if no existing bucket is concerned
 * @param key empty for a bucket
 * @param versionId the one that the request names, if it names one
 * @param object the version itself, for a permission that depends on its owner, its ACL or its tags
 */
public record Subject(
        String bucketName,
        @Nullable Bucket bucket,
        String key,
        @Nullable String versionId,
        @Nullable ObjectInfo object) {
    public static Subject of(Bucket bucket, String key, @Nullable String versionId) {
        return new Subject(bucket.name(), bucket, key, versionId, null);
    }

    public Subject with(ObjectInfo found) {
        return new Subject(bucketName, bucket, key, versionId, found);
    }

    String arn() {
        return Question.ARN_PREFIX + (bucketName.isEmpty() ? "*" : bucketName) + (key.isEmpty() ? "" : "/" + key);
    }
}

package io.octavo.s3tests.migration;

import io.octavo.s3tests.harness.TestBucket;
import java.util.Arrays;
import java.util.List;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Object;

/** What clients can see of an object besides its bytes, and a migration has to keep. */
final class Descriptions {
    private Descriptions() {}

    static List<Object> of(TestBucket in, String key) {
        HeadObjectResponse head = in.head(key);
        S3Object listed = in.s3()
                .listObjectsV2(b -> b.bucket(in.name()).prefix(key))
                .contents()
                .getFirst();
        return Arrays.asList(
                head.eTag(),
                head.lastModified(),
                head.contentType(),
                head.contentEncoding(),
                head.cacheControl(),
                head.metadata(),
                head.checksumSHA256(),
                head.checksumCRC32(),
                listed.eTag(),
                listed.lastModified().getEpochSecond(),
                listed.size(),
                in.s3().getObjectTagging(b -> b.bucket(in.name()).key(key)).tagSet());
    }
}

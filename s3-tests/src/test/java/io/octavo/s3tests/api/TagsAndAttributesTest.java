package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestUpload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.GetObjectAttributesParts;
import software.amazon.awssdk.services.s3.model.GetObjectAttributesResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ObjectAttributes;
import software.amazon.awssdk.services.s3.model.ObjectPart;
import software.amazon.awssdk.services.s3.model.Payer;
import software.amazon.awssdk.services.s3.model.S3Request;
import software.amazon.awssdk.services.s3.model.Tag;
import software.amazon.awssdk.services.s3.model.TaggingDirective;

class TagsAndAttributesTest extends SharedServerTest {
    private static final byte[] BYTES = {1, 2, 3};

    @Test
    void tagsComeWithAWriteFollowACopyAndChangeWithoutTouchingTheObject() {
        bucket.put("key", BYTES, b -> b.tagging("b=%C3%BC+%26&a"));
        bucket.copy("key", "copied", _ -> {});
        bucket.copy(
                "key",
                "retagged",
                b -> b.taggingDirective(TaggingDirective.REPLACE).tagging("c=d"));
        HeadObjectResponse before = bucket.head("key");

        s3.putObjectTagging(b -> b.bucket(bucket.name()).key("key").tagging(t -> t.tagSet(tag("<new>", " spaced "))));

        assertThat(tagsOf("copied")).containsExactly(tag("a", ""), tag("b", "ü &"));
        assertThat(tagsOf("retagged")).containsExactly(tag("c", "d"));
        assertThat(tagsOf("key")).containsExactly(tag("<new>", " spaced "));
        assertThat(bucket.head("key"))
                .extracting(HeadObjectResponse::tagCount, HeadObjectResponse::eTag, HeadObjectResponse::lastModified)
                .containsExactly(1, before.eTag(), before.lastModified());
        s3.deleteObjectTagging(b -> b.bucket(bucket.name()).key("key"));
        assertThat(tagsOf("key")).isEmpty();
    }

    @Test
    void aBucketHasTagsOrSaysThatItHasNone() {
        s3.putBucketTagging(b -> b.bucket(bucket.name()).tagging(t -> t.tagSet(tag("team", "storage"))));
        assertThat(s3.getBucketTagging(b -> b.bucket(bucket.name())).tagSet()).containsExactly(tag("team", "storage"));

        s3.deleteBucketTagging(b -> b.bucket(bucket.name()));
        assertRefused(404, "NoSuchTagSet", () -> s3.getBucketTagging(b -> b.bucket(bucket.name())));
    }

    @Test
    void attributesListThePartsInPages() {
        TestUpload upload = bucket.startUpload("key");
        String etag = upload.complete(upload.put(2, new byte[Content.UPLOAD_PART]), upload.put(7, BYTES))
                .eTag();

        GetObjectAttributesResponse first = s3.getObjectAttributes(b -> b.bucket(bucket.name())
                .key("key")
                .maxParts(1)
                .objectAttributes(ObjectAttributes.E_TAG, ObjectAttributes.OBJECT_PARTS, ObjectAttributes.OBJECT_SIZE));
        GetObjectAttributesResponse rest = s3.getObjectAttributes(b -> b.bucket(bucket.name())
                .key("key")
                .partNumberMarker(first.objectParts().nextPartNumberMarker())
                .objectAttributes(ObjectAttributes.OBJECT_PARTS));

        assertThat('"' + first.eTag() + '"').isEqualTo(etag);
        assertThat(first.objectSize()).isEqualTo(Content.UPLOAD_PART + BYTES.length);
        assertThat(first.objectParts())
                .extracting(GetObjectAttributesParts::totalPartsCount, GetObjectAttributesParts::isTruncated)
                .containsExactly(2, true);
        assertThat(rest.objectParts().parts())
                .extracting(ObjectPart::partNumber, ObjectPart::size)
                .containsExactly(tuple(2, 3L));
        assertThat(rest.eTag()).isNull();
        assertRefused(400, "InvalidPart", () -> bucket.get("key", b -> b.partNumber(3)));
    }

    @Test
    void theSettingsThatToolsAskAboutAreAnsweredAndCannotBeSet() {
        assertThat(s3.getBucketLogging(b -> b.bucket(bucket.name())).loggingEnabled())
                .isNull();
        assertThat(s3.getBucketAccelerateConfiguration(b -> b.bucket(bucket.name()))
                        .status())
                .isNull();
        assertThat(s3.getBucketNotificationConfiguration(b -> b.bucket(bucket.name()))
                        .queueConfigurations())
                .isEmpty();
        assertThat(s3.getBucketRequestPayment(b -> b.bucket(bucket.name())).payer())
                .isEqualTo(Payer.BUCKET_OWNER);
        assertRefused(404, "NoSuchWebsiteConfiguration", () -> s3.getBucketWebsite(b -> b.bucket(bucket.name())));
        assertRefused(
                404,
                "ReplicationConfigurationNotFoundError",
                () -> s3.getBucketReplication(b -> b.bucket(bucket.name())));
        assertRefused(
                501,
                "NotImplemented",
                () -> s3.putBucketRequestPayment(
                        b -> b.bucket(bucket.name()).requestPaymentConfiguration(c -> c.payer(Payer.REQUESTER))));
    }

    @Test
    void theTableOfOperationsNamesEveryOneThatTheSdkHas() throws IOException {
        Set<String> words = Set.copyOf(
                List.of(Files.readString(Path.of("../docs/s3-operations.md")).split("\\W+")));

        assertThat(words)
                .containsAll(Stream.of(S3Client.class.getMethods())
                        .flatMap(method -> Stream.of(method.getParameterTypes()))
                        .filter(S3Request.class::isAssignableFrom)
                        .map(type -> type.getSimpleName().replaceFirst("Request$", ""))
                        .collect(Collectors.toSet()));
    }

    private List<Tag> tagsOf(String key) {
        return s3.getObjectTagging(b -> b.bucket(bucket.name()).key(key)).tagSet();
    }

    private static Tag tag(String key, String value) {
        return Tag.builder().key(key).value(value).build();
    }
}

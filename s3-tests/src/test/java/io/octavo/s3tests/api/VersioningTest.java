package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.services.s3.model.BucketVersioningStatus;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.CopyObjectResponse;
import software.amazon.awssdk.services.s3.model.DeleteObjectResponse;
import software.amazon.awssdk.services.s3.model.ObjectVersion;
import software.amazon.awssdk.services.s3.model.S3Error;

@SuppressWarnings("unchecked") // The SDK's builders take their list items as generic varargs.
class VersioningTest extends SharedServerTest {
    private static final byte[] OLD = Content.random(1, 100);
    private static final byte[] NEW = Content.random(2, 40_000);

    @Test
    void aDeleteHidesTheObjectBehindAMarkerThatCanBeTakenAway() throws IOException {
        setVersioning(BucketVersioningStatus.ENABLED);
        String version = bucket.put("key", OLD).versionId();

        DeleteObjectResponse marker =
                s3.deleteObject(b -> b.bucket(bucket.name()).key("key"));

        assertThat(marker.deleteMarker()).isTrue();
        assertThat(bucket.keys()).isEmpty();
        assertThat(new RawRequest(endpoint, "GET", bucket.path("key"))
                        .signed()
                        .send()
                        .expectError(404, "NoSuchKey")
                        .headers())
                .containsEntry("x-amz-delete-marker", "true")
                .containsEntry("x-amz-version-id", marker.versionId());
        assertRefused(405, "MethodNotAllowed", () -> read(marker.versionId()));
        assertRefused(409, "BucketNotEmpty", () -> s3.deleteBucket(b -> b.bucket(bucket.name())));
        assertThat(read(version)).isEqualTo(OLD);

        assertThat(remove(marker.versionId()).deleteMarker()).isTrue();
        bucket.assertHolds("key", OLD);
        remove(version);
        assertRefused(404, "NoSuchVersion", () -> read(version));
        s3.deleteBucket(b -> b.bucket(bucket.name()));
    }

    @Test
    void whileSuspendedOnlyTheNullVersionIsReplaced() {
        bucket.put("key", OLD);
        setVersioning(BucketVersioningStatus.ENABLED);
        TestUpload upload = bucket.startUpload("key");
        String kept = upload.complete(upload.put(1, OLD)).versionId();
        setVersioning(BucketVersioningStatus.SUSPENDED);

        assertThat(bucket.put("key", NEW).versionId()).isNull();

        assertThat(s3.getBucketVersioning(b -> b.bucket(bucket.name())).status())
                .isEqualTo(BucketVersioningStatus.SUSPENDED);
        assertThat(s3.listObjectVersions(b -> b.bucket(bucket.name())).versions())
                .extracting(ObjectVersion::versionId, ObjectVersion::isLatest)
                .containsExactly(tuple("null", true), tuple(kept, false));
        assertThat(read("null")).isEqualTo(NEW);
    }

    @Test
    void anOldVersionIsBroughtBackByCopyingIt() {
        setVersioning(BucketVersioningStatus.ENABLED);
        String old = bucket.put("key", OLD).versionId();
        bucket.put("key", NEW);

        CopyObjectResponse copy = bucket.copy("key", "key", b -> b.sourceVersionId(old));
        remove(old);

        assertThat(copy.copySourceVersionId()).isEqualTo(old);
        assertThat(bucket.head("key").versionId()).isEqualTo(copy.versionId());
        bucket.assertHolds("key", OLD);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void pagesOfOneVersionLoseAndRepeatNothingEvenIfEachIsDeletedWhenSeen(boolean deleting) {
        List<String> written = new ArrayList<>(List.of("null"));
        bucket.put("later", OLD);
        bucket.put("key", OLD);
        setVersioning(BucketVersioningStatus.ENABLED);
        written.addFirst(bucket.put("later", OLD).versionId());
        written.addFirst(bucket.put("key", OLD).versionId());
        setVersioning(BucketVersioningStatus.SUSPENDED);
        bucket.put("key", OLD);
        written.addFirst("null");
        setVersioning(BucketVersioningStatus.ENABLED);
        written.addFirst(bucket.put("key", OLD).versionId());

        List<String> listed = new ArrayList<>();
        for (ObjectVersion version : s3.listObjectVersionsPaginator(
                        b -> b.bucket(bucket.name()).maxKeys(1))
                .versions()) {
            listed.add(version.versionId());
            if (deleting) {
                s3.deleteObject(b -> b.bucket(bucket.name()).key(version.key()).versionId(version.versionId()));
            }
        }

        assertThat(listed).isEqualTo(written);
    }

    @Test
    void everyKindOfConditionalWriteIsJudgedOnTheLatestVersion() {
        setVersioning(BucketVersioningStatus.ENABLED);
        String stale = bucket.put("key", OLD).eTag();
        String current = bucket.put("key", NEW).eTag();
        bucket.put("source", OLD);
        TestUpload upload = bucket.startUpload("key");
        List<CompletedPart> parts = List.of(upload.put(1, OLD));

        assertRefused(412, "PreconditionFailed", () -> bucket.put("key", OLD, b -> b.ifMatch(stale)));
        assertRefused(412, "PreconditionFailed", () -> bucket.put("key", OLD, b -> b.ifNoneMatch(current)));
        assertRefused(412, "PreconditionFailed", () -> bucket.copy("source", "key", b -> b.ifNoneMatch("*")));
        assertRefused(412, "PreconditionFailed", () -> upload.complete(parts, b -> b.ifMatch(stale)));
        assertRefused(
                412,
                "PreconditionFailed",
                () -> s3.deleteObject(b -> b.bucket(bucket.name()).key("key").ifMatch(stale)));
        assertThat(s3.deleteObjects(b -> b.bucket(bucket.name())
                                .delete(d -> d.objects(o -> o.key("key").eTag(stale))))
                        .errors())
                .map(S3Error::code)
                .containsExactly("PreconditionFailed");
        assertThat(s3.listObjectVersions(b -> b.bucket(bucket.name()).prefix("key"))
                        .versions())
                .hasSize(2);

        s3.deleteObject(b -> b.bucket(bucket.name()).key("key").ifMatch(current));
        assertRefused(404, "NoSuchKey", () -> bucket.put("key", OLD, b -> b.ifMatch(current)));
        upload.complete(parts, b -> b.ifNoneMatch("*"));
        bucket.assertHolds("key", OLD);
    }

    private void setVersioning(BucketVersioningStatus status) {
        s3.putBucketVersioning(b -> b.bucket(bucket.name()).versioningConfiguration(c -> c.status(status)));
    }

    private byte[] read(String versionId) {
        return bucket.get("key", b -> b.versionId(versionId)).asByteArray();
    }

    private DeleteObjectResponse remove(String versionId) {
        return s3.deleteObject(b -> b.bucket(bucket.name()).key("key").versionId(versionId));
    }
}

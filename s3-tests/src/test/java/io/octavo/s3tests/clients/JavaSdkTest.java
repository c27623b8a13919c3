package io.octavo.s3tests.clients;

import static io.octavo.s3tests.harness.Content.assertSameBytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.Transport;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import software.amazon.awssdk.core.async.AsyncRequestBody;
import software.amazon.awssdk.core.async.AsyncResponseTransformer;
import software.amazon.awssdk.services.s3.S3AsyncClient;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;
import software.amazon.awssdk.transfer.s3.S3TransferManager;

@ParameterizedClass
@EnumSource(Transport.class)
class JavaSdkTest extends SharedServerTest {
    private static final Duration VALIDITY = Duration.ofMinutes(10);

    JavaSdkTest(Transport transport) {
        super(transport);
    }

    @Test
    void theSyncClientStoresObjectsOfEverySize() {
        for (int size : Content.THRESHOLD_SIZES) {
            byte[] bytes = Content.random(size, size);

            assertThat(bucket.put("size-" + size, bytes).eTag()).isEqualTo(Content.etag(bytes));

            assertThat(bucket.head("size-" + size).contentLength()).isEqualTo(size);
            bucket.assertHolds("size-" + size, bytes);
        }
    }

    @Test
    void theAsyncClientStoresObjectsOfEverySizeAtOnce() {
        try (S3AsyncClient async = endpoint.asyncClient().build()) {
            List<CompletableFuture<Void>> trips = Content.THRESHOLD_SIZES.stream()
                    .map(size -> roundTrip(async, size))
                    .toList();

            trips.forEach(CompletableFuture::join);
        }
        assertThat(bucket.keys()).hasSameSizeAs(Content.THRESHOLD_SIZES);
    }

    @Test
    void theTransferManagerMovesATreeUpAcrossAndDown(@TempDir Path folder) throws IOException {
        Path source = SampleTree.write(folder.resolve("source"));
        Path copy = folder.resolve("copy");
        try (S3AsyncClient async = endpoint.asyncClient().multipartEnabled(true).build();
                S3TransferManager transfers =
                        S3TransferManager.builder().s3Client(async).build()) {
            assertThat(transfers
                            .uploadDirectory(u -> u.bucket(bucket.name()).source(source))
                            .completionFuture()
                            .join()
                            .failedTransfers())
                    .isEmpty();
            assertThat(transfers
                            .downloadDirectory(d -> d.bucket(bucket.name()).destination(copy))
                            .completionFuture()
                            .join()
                            .failedTransfers())
                    .isEmpty();
            transfers
                    .copy(c -> c.copyObjectRequest(b -> b.sourceBucket(bucket.name())
                            .sourceKey("large.bin")
                            .destinationBucket(bucket.name())
                            .destinationKey("copied")))
                    .completionFuture()
                    .join();
        }

        assertThat(Folders.fingerprint(copy)).isEqualTo(Folders.fingerprint(source));
        assertThat(bucket.head("large.bin").eTag()).endsWith("-3\"");
        bucket.assertHolds("copied", SampleTree.bytes("large.bin"));
    }

    @Test
    void presignedUrlsPutGetAndDelete() throws IOException {
        String key = SampleTree.AWKWARD_NAME;
        byte[] bytes = SampleTree.bytes(key);
        try (S3Presigner presigner = endpoint.presigner().build()) {
            URL put = presigner
                    .presignPutObject(p -> p.signatureDuration(VALIDITY)
                            .putObjectRequest(b -> b.bucket(bucket.name()).key(key)))
                    .url();
            URL get = presigner
                    .presignGetObject(p -> p.signatureDuration(VALIDITY)
                            .getObjectRequest(b -> b.bucket(bucket.name()).key(key)))
                    .url();
            URL delete = presigner
                    .presignDeleteObject(p -> p.signatureDuration(VALIDITY)
                            .deleteObjectRequest(b -> b.bucket(bucket.name()).key(key)))
                    .url();

            RawRequest.forUrl(endpoint, "PUT", put).body(bytes).send().expect(200);
            RawRequest.forUrl(endpoint, "DELETE", get).send().expectError(403, "SignatureDoesNotMatch");
            assertSameBytes(
                    RawRequest.forUrl(endpoint, "GET", get).send().expect(200).body(), bytes);
            RawRequest.forUrl(endpoint, "DELETE", delete).send().expect(204);
        }
        bucket.assertLacks(key);
    }

    private CompletableFuture<Void> roundTrip(S3AsyncClient async, int size) {
        byte[] bytes = Content.random(size, size);
        String key = "size-" + size;
        return async.putObject(b -> b.bucket(bucket.name()).key(key), AsyncRequestBody.fromBytes(bytes))
                .thenCompose(
                        _ -> async.getObject(b -> b.bucket(bucket.name()).key(key), AsyncResponseTransformer.toBytes()))
                .thenAccept(read -> assertSameBytes(read.asByteArray(), bytes));
    }
}

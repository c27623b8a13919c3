package io.octavo.s3tests.migration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CommonPrefix;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * A migration from another make of server, which has to be running, so this is run only by name. It leaves a bucket
 * behind there.
 */
class ForeignMigrationTrial {
    private static final int BUSY_KEYS = 1200;
    private static final List<String> ODD_KEYS =
            List.of("odd/a b+c%2F&é\uD83D\uDE00", "odd/x y+z/below", "odd//twice", "odd/folder/");

    private final Map<String, byte[]> model = new ConcurrentHashMap<>();

    @Test
    void underLiveWritesAndThroughACrashEndsEqualToTheModel(@TempDir Path root) throws IOException {
        Endpoint foreign = new Endpoint(
                URI.create(variable("OCTAVO_TEMPLATE_SERVER")),
                AwsBasicCredentials.create(
                        variable("OCTAVO_TEMPLATE_ACCESS_KEY"), variable("OCTAVO_TEMPLATE_SECRET_KEY")),
                Optional.empty());
        try (S3Client s3 = foreign.syncClient()
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .serviceConfiguration(c -> c.chunkedEncodingEnabled(false))
                .build()) {
            migrate(foreign, TestBucket.create(s3, "trial-" + UUID.randomUUID()), Store.create(root, 8));
        }
    }

    private void migrate(Endpoint foreign, TestBucket old, Store store) throws IOException {
        List<String> quietKeys = putQuietObjects(old);
        List<String> busyKeys = IntStream.range(0, BUSY_KEYS)
                .mapToObj(n -> "busy/" + n % 30 + "/" + n)
                .toList();
        busyKeys.parallelStream()
                .forEach(key -> put(old, key, Content.random(key.hashCode(), Math.floorMod(key.hashCode(), 40_000))));

        LiveClients clients;
        try (Server first = store.start()) {
            TestBucket target = TestBucket.create(first.endpoint().clientWithoutRetries(), "moved");
            new Admin(first.endpoint(), first.admin())
                    .call(
                            "bucket/template",
                            Map.of(
                                    "bucket",
                                    "moved",
                                    "url",
                                    foreign.uri() + "/" + old.name(),
                                    "accessKey",
                                    foreign.key().accessKeyId(),
                                    "secretKey",
                                    foreign.key().secretAccessKey()));
            assertThat(target.keys()).containsExactlyInAnyOrderElementsOf(model.keySet());
            Stream.of("", "odd/")
                    .forEach(prefix -> assertThat(folder(target, prefix)).isEqualTo(folder(old, prefix)));
            assertSameDescriptions(target, old, quietKeys);
            target.assertLacks("never");
            clients = new LiveClients(target, model, busyKeys);
            clients.awaitMore(100);
            JsonNode midway = MigrationTest.awaitReport(
                    first,
                    report -> !report.get("state").asText().equals("counting")
                            && report.get("objects").asInt() > 0);
            first.kill();
            System.out.println("killed at " + midway);
            assertThat(midway.get("state").asText()).isEqualTo("copying");
        }

        try (Server second = store.start()) {
            TestBucket target = new TestBucket(second.s3(), "moved");
            clients.moveTo(target);
            String verdict = second.octavo("bucket", "wait", "moved").output();
            clients.stop();
            System.out.println(verdict + clients.operations() + " operations of clients");

            assertThat(verdict).contains("The old server can go.");
            assertThat(target.keys()).containsExactlyInAnyOrderElementsOf(model.keySet());
            model.forEach(target::assertHolds);
            assertSameDescriptions(target, old, quietKeys);
        }
    }

    private List<String> putQuietObjects(TestBucket old) {
        ODD_KEYS.forEach(key -> put(old, key, new byte[key.endsWith("/") ? 0 : 10]));
        model.put("quiet/described", Content.random(1, 100_000));
        old.put(
                "quiet/described",
                model.get("quiet/described"),
                b -> b.contentType("text/plain")
                        .contentEncoding("gzip")
                        .cacheControl("max-age=5")
                        .metadata(Map.of("colour", "deep red"))
                        .tagging("a=1&b=x%20y"));
        putInParts(old, "quiet/even", 8 * Content.MIB, 8 * Content.MIB, 1000);
        putInParts(old, "quiet/uneven", Content.UPLOAD_PART + 1, 7 * Content.MIB, 1000);
        return Stream.concat(ODD_KEYS.stream(), Stream.of("quiet/described", "quiet/even", "quiet/uneven"))
                .toList();
    }

    private void put(TestBucket old, String key, byte[] bytes) {
        old.put(key, bytes);
        model.put(key, bytes);
    }

    private void putInParts(TestBucket old, String key, int... sizes) {
        TestUpload upload = old.startUpload(key, b -> b.contentType("video/mp4"));
        List<CompletedPart> parts = new ArrayList<>();
        for (int size : sizes) {
            byte[] bytes = Content.random(parts.size(), size);
            parts.add(upload.put(parts.size() + 1, bytes));
            model.merge(key, bytes, Content::concat);
        }
        upload.complete(parts, _ -> {});
    }

    /** One name a page, so that every name is a marker once. */
    private static List<String> folder(TestBucket in, String prefix) {
        return in
                .s3()
                .listObjectsV2Paginator(b -> b.bucket(in.name())
                        .prefix(prefix)
                        .delimiter("/")
                        .maxKeys(1)
                        .encodingType(EncodingType.URL))
                .stream()
                .flatMap(page -> Stream.concat(
                        page.contents().stream().map(S3Object::key),
                        page.commonPrefixes().stream().map(CommonPrefix::prefix)))
                .toList();
    }

    private static void assertSameDescriptions(TestBucket target, TestBucket old, List<String> keys) {
        keys.forEach(key -> assertThat(Descriptions.of(target, key)).as(key).isEqualTo(Descriptions.of(old, key)));
    }

    private static String variable(String name) {
        return assertThat(System.getenv(name)).as(name).isNotEmpty().actual();
    }
}

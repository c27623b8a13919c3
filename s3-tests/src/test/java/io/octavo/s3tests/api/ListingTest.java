package io.octavo.s3tests.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.model.CommonPrefix;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.ListObjectsRequest;
import software.amazon.awssdk.services.s3.model.ListObjectsResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Compares listings with a sorted list of the same keys. */
class ListingTest extends SharedServerTest {
    /** U+FF5E sorts before an emoji in UTF-8, and after it in Java's strings. */
    private static final List<String> KEYS = List.of(
            "a",
            "a/",
            "a//",
            "a//b",
            "a/b",
            "a/b/c",
            "a/b0",
            "a b",
            "a+b",
            "a%20b",
            "a%2Fb",
            "a.b",
            "a0",
            "a-b-c",
            "a--",
            "A",
            "b/./c",
            "b/../c",
            "b\\c",
            "c&<>\"'",
            "c;d=e?f#g",
            "c\td",
            "c\nd",
            " lead",
            "trail ",
            "/rooted",
            "~",
            "é/x",
            "e\u0301/x",
            "日本/語",
            "～",
            "～/x",
            "😀",
            "😀/x",
            "\udbff\udfff",
            "\udbff\udfff/x",
            "語".repeat(341) + "x");

    private static final Comparator<String> UTF8_ORDER =
            Comparator.comparing(key -> key.getBytes(UTF_8), Arrays::compareUnsigned);

    private record Query(String prefix, String delimiter, String after, int pageSize) {}

    @Test
    void everyAwkwardKeyIsAnObjectOfItsOwn() {
        putKeys();

        KEYS.forEach(key -> bucket.assertHolds(key, key.getBytes(UTF_8)));
        assertThat(s3.listObjectsV2(b -> b.bucket(bucket.name())).contents())
                .hasSameSizeAs(KEYS)
                .allSatisfy(object -> {
                    assertThat(object.size()).isEqualTo(object.key().getBytes(UTF_8).length);
                    assertThat(object.eTag())
                            .isEqualTo(Content.etag(object.key().getBytes(UTF_8)));
                });
    }

    @Test
    void bothVersionsAgreeWithTheModelForAnyQuery() {
        putKeys();
        SplittableRandom random = new SplittableRandom(1);
        List<String> prefixes = List.of("", "", "", "a", "a/", "a/b", "a ", "a+", "c", "é", "😀", "none");
        List<String> delimiters = List.of("", "/", "/", "-", "b", "//", " ", "語");

        for (int i = 0; i < 80; i++) {
            String after = random.nextBoolean() ? "" : pick(KEYS, random);
            Query query = new Query(
                    pick(prefixes, random), pick(delimiters, random), after, pick(List.of(1, 2, 7, 1000), random));

            assertThat(listV1(query)).as("version 1, %s", query).isEqualTo(model(query));
            assertThat(listV2(query)).as("version 2, %s", query).isEqualTo(model(query));
        }
    }

    @Test
    void aPageHoldsAtMostAThousandKeys() {
        try (ExecutorService threads = Executors.newFixedThreadPool(16)) {
            IntStream.range(0, 1001).forEach(i -> threads.execute(() -> bucket.put("key-" + i, new byte[0])));
        }

        assertThat(s3.listObjectsV2Paginator(b -> b.bucket(bucket.name()).maxKeys(5000)))
                .map(ListObjectsV2Response::keyCount)
                .containsExactly(1000, 1);
        assertThat(s3.listObjectsV2(b -> b.bucket(bucket.name()).maxKeys(0)).contents())
                .isEmpty();
    }

    private void putKeys() {
        KEYS.forEach(key -> bucket.put(key, key.getBytes(UTF_8)));
    }

    private static List<String> model(Query query) {
        return KEYS.stream()
                .filter(key -> key.startsWith(query.prefix()))
                .map(key -> rolledUp(key, query))
                .filter(entry -> UTF8_ORDER.compare(entry, query.after()) > 0)
                .distinct()
                .sorted(UTF8_ORDER)
                .toList();
    }

    private static String rolledUp(String key, Query query) {
        int at = query.delimiter().isEmpty()
                ? -1
                : key.indexOf(query.delimiter(), query.prefix().length());
        return at < 0 ? key : key.substring(0, at + query.delimiter().length());
    }

    private List<String> listV1(Query query) {
        List<String> entries = new ArrayList<>();
        ListObjectsRequest.Builder request = ListObjectsRequest.builder()
                .bucket(bucket.name())
                .encodingType(EncodingType.URL)
                .prefix(query.prefix())
                .delimiter(query.delimiter())
                .marker(query.after())
                .maxKeys(query.pageSize());
        while (true) {
            ListObjectsResponse page = s3.listObjects(request.build());
            entries.addAll(merge(page.contents(), page.commonPrefixes(), query));
            assertThat(entries).doesNotHaveDuplicates();
            if (!page.isTruncated()) {
                return entries;
            }
            request.marker(query.delimiter().isEmpty() ? entries.getLast() : page.nextMarker());
        }
    }

    private List<String> listV2(Query query) {
        return s3
                .listObjectsV2Paginator(b -> b.bucket(bucket.name())
                        .encodingType(EncodingType.URL)
                        .prefix(query.prefix())
                        .delimiter(query.delimiter())
                        .startAfter(query.after())
                        .maxKeys(query.pageSize()))
                .stream()
                .limit(KEYS.size() + 1L)
                .flatMap(page -> merge(page.contents(), page.commonPrefixes(), query).stream())
                .toList();
    }

    private static List<String> merge(List<S3Object> objects, List<CommonPrefix> commonPrefixes, Query query) {
        List<String> keys = objects.stream().map(S3Object::key).toList();
        List<String> prefixes =
                commonPrefixes.stream().map(CommonPrefix::prefix).toList();
        assertThat(keys).isSortedAccordingTo(UTF8_ORDER);
        assertThat(prefixes).isSortedAccordingTo(UTF8_ORDER);
        assertThat(keys.size() + prefixes.size()).isLessThanOrEqualTo(query.pageSize());
        return Stream.concat(keys.stream(), prefixes.stream())
                .sorted(UTF8_ORDER)
                .toList();
    }

    private static <T> T pick(List<T> choices, SplittableRandom random) {
        return choices.get(random.nextInt(choices.size()));
    }
}

package io.octavo.cluster.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.decree.AuthorityRequests;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.version.Deletion;
import io.octavo.storage.async.Futures;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogTest {
    private static final Bytes BODY = Bytes.utf8("body");

    private CatalogRig rig;

    @BeforeEach
    void start(@TempDir Path folder) {
        rig = new CatalogRig(folder);
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void ofManyRacersOneCreatesTheKey() {
        List<CompletableFuture<Boolean>> racers = IntStream.range(0, 64)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                                () -> rig.put("lock", Bytes.utf8("racer" + i), new Condition.Absent()),
                                Thread::startVirtualThread)
                        .handle((_, failure) -> failure == null))
                .toList();

        List<Boolean> won = Futures.all(racers).join();
        assertThat(won).containsOnlyOnce(true);
        assertThat(rig.get("lock")).contains(Bytes.utf8("racer" + won.indexOf(true)));
    }

    @Test
    void aMatchIsDecidedAgainstTheCurrentObject() {
        Condition first =
                new Condition.Matches(List.of(rig.put("key", BODY).digests().etag()));
        rig.put("key", Bytes.utf8("second"), first);

        assertThatThrownBy(() -> rig.put("key", Bytes.utf8("third"), first)).hasMessage("CONDITION_FAILED");
        assertThat(rig.delete("key", null, first, false)).isEqualTo(new Deletion.Refused(Refusal.CONDITION_FAILED));
        assertThat(rig.get("key")).contains(Bytes.utf8("second"));
    }

    @Test
    void aBucketIsDeletedOnlyWhenEmptyAndThenTakesNoLatePut() {
        Buckets buckets = rig.client.catalog().buckets();
        Bucket bucket = buckets.find("bucket").orElseThrow();
        rig.put("key", BODY);
        assertThatThrownBy(() -> buckets.delete(bucket)).hasMessage("BUCKET_NOT_EMPTY");

        rig.putPart(
                rig.uploads().begin(rig.name("unfinished"), CatalogRig.ATTRIBUTES, null, List.of()),
                1,
                Bytes.wrap(new byte[100_000]));
        rig.delete("key");
        buckets.delete(bucket);

        assertThatThrownBy(() -> rig.put("late", BODY)).hasMessage("NO_SUCH_BUCKET");
        assertThat(buckets.create("bucket", UserId.ROOT, "", Map.of(), false).id())
                .isNotEqualTo(bucket.id());
        rig.awaitDataBytes(0, 0);
    }

    @Test
    void aDeletionThatWasCutShortIsFinished() {
        rig.tablets.link().call(new AuthorityRequests.BeginClosing(rig.bucket, "bucket"));
        rig.restart(false);
        assertThat(rig.client.catalog().buckets().list()).hasSize(1);

        rig.client.finishBucketDeletions();
        assertThat(rig.client.catalog().buckets().list()).isEmpty();
    }

    @Test
    void anUploadCannotBeCompletedWithAPartThatHasBeenReplaced() {
        Upload upload = rig.uploads().begin(rig.name("key"), CatalogRig.ATTRIBUTES, null, List.of());
        UploadPart stale = rig.putPart(upload, 1, BODY);
        UploadPart current = rig.putPart(upload, 1, Bytes.utf8("other"));
        Digests digests = new Digests("etag-1", null);

        assertThatThrownBy(() ->
                        rig.uploads().complete(rig.name("key"), upload.id(), List.of(stale), digests, Condition.NONE))
                .hasMessage("PART_CHANGED");
        ObjectInfo object =
                rig.uploads().complete(rig.name("key"), upload.id(), List.of(current), digests, Condition.NONE);
        assertThat(rig.objects().parts(rig.name("key"), object)).containsExactly(current);
        assertThat(rig.get("key")).contains(Bytes.utf8("other"));
    }

    @Test
    void uploadsOfOneKeyArePagedInOrderOfAge() {
        List<Upload> begun = Stream.of("a", "b", "b", "b", "c")
                .map(key -> rig.uploads().begin(rig.name(key), CatalogRig.ATTRIBUTES, null, List.of()))
                .toList();

        assertThat(rig.uploads()
                        .list(
                                rig.bucket,
                                new ListQuery("", "", "b", 9),
                                begun.get(1).id())
                        .entries())
                .isEqualTo(begun.subList(2, 5));
        assertThat(rig.uploads()
                        .list(rig.bucket, new ListQuery("", "", "b", 9), null)
                        .entries())
                .isEqualTo(begun.subList(4, 5));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 12})
    void pagesLoseNothingAndRepeatNothingForAnyPrefixDelimiterAndMarker(int splits, @TempDir Path folder) {
        if (splits > 0) {
            rig.close();
            rig = CatalogRig.simulated(folder);
        }
        Random random = new Random(1);
        Comparator<String> byteOrder = Comparator.comparing(Bytes::utf8);
        Set<String> keys = Stream.generate(() -> awkwardText(random, 1 + random.nextInt(4)))
                .limit(300)
                .collect(Collectors.toSet());
        keys.forEach(key -> rig.put(key, Bytes.EMPTY));
        for (int i = 0; i < splits; i++) {
            // A range may start in the middle of a character.
            Bytes point = Points.of(rig.name(awkwardText(random, 3)));
            rig.split(point.slice(0, point.length() - random.nextInt(3)));
        }
        for (int i = 0; i < 500; i++) {
            String prefix = awkwardText(random, random.nextInt(2));
            String delimiter = awkwardText(random, random.nextInt(3));
            String marker = awkwardText(random, random.nextInt(4));
            List<String> expected = keys.stream()
                    .filter(key -> key.startsWith(prefix))
                    .map(key -> {
                        int found = delimiter.isEmpty() ? -1 : key.indexOf(delimiter, prefix.length());
                        return found < 0 ? key : key.substring(0, found + delimiter.length());
                    })
                    .filter(name -> byteOrder.compare(name, marker) > 0)
                    .distinct()
                    .sorted(byteOrder)
                    .toList();

            List<String> listed = new ArrayList<>();
            for (String after = marker; after != null; ) {
                int limit = 1 + random.nextInt(40);
                Listing<ObjectSummary> page =
                        rig.objects().list(rig.bucket, new ListQuery(prefix, delimiter, after, limit));
                Stream.concat(page.entries().stream().map(ObjectSummary::key), page.commonPrefixes().stream())
                        .sorted(byteOrder)
                        .forEach(listed::add);
                after = page.nextAfter();
                assertThat(after != null).isEqualTo(listed.size() < expected.size());
            }
            assertThat(listed)
                    .as("prefix '%s', delimiter '%s', marker '%s'", prefix, delimiter, marker)
                    .isEqualTo(expected);
        }
    }

    /** The last two letters sort one way as UTF-16 and the other as UTF-8. */
    private static String awkwardText(Random random, int letters) {
        List<String> alphabet = List.of("\0", "\1", "/", "a", "\uFFFD", "\uD83D\uDE00");
        return Stream.generate(() -> alphabet.get(random.nextInt(alphabet.size())))
                .limit(letters)
                .collect(Collectors.joining());
    }
}

package io.octavo.cluster.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Version;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.BucketRules.Versioning;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the catalog to a plain model of S3's versioning, through seeded histories. */
class VersionsTest {
    private static final List<String> KEYS = List.of("a", "a\0", "a/b", "a/c", "b/", "\uFFFD", "\uD83D\uDE00");

    private final Map<String, List<Modelled>> model = new TreeMap<>(Comparator.comparing(Bytes::utf8));
    private Versioning versioning = Versioning.NEVER_ENABLED;

    /** A version; a delete marker has no bytes. */
    private record Modelled(VersionId id, Bytes bytes) {}

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void anyHistoryReadsAndListsAsTheModelSaysAndLeavesNothingBehind(long seed, @TempDir Path state) {
        Random random = new Random(seed);
        try (CatalogRig rig = new CatalogRig(state)) {
            for (int step = 0; step < 300; step++) {
                if (step >= 30 && random.nextInt(20) == 0) {
                    versioning = random.nextInt(3) > 0 ? Versioning.ENABLED : Versioning.SUSPENDED;
                    rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(versioning == Versioning.ENABLED));
                }
                String key = KEYS.get(random.nextInt(KEYS.size()));
                act(rig, random, key);
                assertReads(rig, key);
                if (step % 25 == 0) {
                    assertListings(rig, 1 + random.nextInt(4));
                }
            }
            rig.restart(true);
            KEYS.forEach(key -> assertReads(rig, key));
            assertListings(rig, 1000);

            model.forEach(
                    (key, history) -> history.forEach(version -> rig.delete(key, version.id(), Condition.NONE, false)));
            assertThat(rig.buckets().usage(rig.bucket))
                    .extracting(BucketUsage::versions, BucketUsage::bytes)
                    .containsExactly(0L, 0L);
            rig.awaitDataBytes(0, 0);
        }
    }

    @Test
    void aListingGoesOnAfterAVersionThatHasSinceBeenRemoved(@TempDir Path state) {
        try (CatalogRig rig = new CatalogRig(state)) {
            rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
            VersionId older = rig.put("key", Bytes.utf8("older")).version().id();
            VersionId newer = rig.put("key", Bytes.utf8("newer")).version().id();
            rig.delete("key", newer, Condition.NONE, false);

            assertThat(rig.objects()
                            .listVersions(rig.bucket, new ListQuery("", "", "key", 5), newer)
                            .entries())
                    .extracting(version -> version.version().id(), ObjectSummary::latest)
                    .containsExactly(tuple(older, true));
        }
    }

    @Test
    void aWriteThatBeganBeforeVersioningWasEnabledKeepsWhatItReplaces(@TempDir Path state) {
        try (CatalogRig rig = new CatalogRig(state)) {
            rig.put("key", Bytes.utf8("precious"));
            try (Draft slow = rig.objects().draft(rig.name("key"), -1)) {
                slow.write(Bytes.utf8("late"));
                rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
                rig.objects().put(slow, CatalogRig.ATTRIBUTES, new Digests("late", null), Condition.NONE);
            }

            assertThat(read(rig, "key", VersionId.NULL)).isEqualTo(Bytes.utf8("precious"));
        }
    }

    @Test
    void anAmendmentOfAReplacedObjectDoesNotReachItsSuccessor(@TempDir Path state) {
        try (CatalogRig rig = new CatalogRig(state)) {
            ObjectInfo seen = rig.put("key", Bytes.utf8("harmless"));
            rig.put("key", Bytes.utf8("secret"));
            List<Grant> everyone = List.of(Grant.toGroup(Grant.Grantee.ALL_USERS, Grant.Right.READ));

            rig.objects().amend(rig.name("key"), seen, new Amendment.SetGrants(everyone));

            assertThat(rig.objects()
                            .head(rig.name("key"), null)
                            .orElseThrow()
                            .attributes()
                            .grants())
                    .isNull();
        }
    }

    private void act(CatalogRig rig, Random random, String key) {
        List<Modelled> history = model.computeIfAbsent(key, _ -> new ArrayList<>());
        int choice = random.nextInt(10);
        if (choice < 3 && !history.isEmpty()) {
            VersionId doomed = history.remove(random.nextInt(history.size())).id();
            rig.delete(key, doomed, Condition.NONE, false);
            assertThat(rig.objects().head(rig.name(key), doomed)).isEmpty();
            return;
        }
        Bytes bytes = choice < 5 ? null : CatalogRig.randomBytes(random, choice == 9 ? 40_000 : random.nextInt(50));
        Version made = bytes == null
                ? ((Deletion.Done) rig.delete(key, null, Condition.NONE, false)).version()
                : rig.put(key, bytes).version();
        if (versioning != Versioning.ENABLED) {
            history.removeIf(version -> version.id().equals(VersionId.NULL));
        }
        if (bytes != null || versioning != Versioning.NEVER_ENABLED) {
            assertThat(made.named()).isEqualTo(versioning == Versioning.ENABLED);
            history.addFirst(new Modelled(made.id(), bytes));
        }
    }

    private void assertReads(CatalogRig rig, String key) {
        List<Modelled> history = model.getOrDefault(key, List.of());
        assertThat(rig.objects()
                        .head(rig.name(key), null)
                        .map(latest -> latest.version().id()))
                .isEqualTo(history.stream().findFirst().map(Modelled::id));
        history.forEach(version -> assertThat(read(rig, key, version.id())).isEqualTo(version.bytes()));
    }

    private void assertListings(CatalogRig rig, int pageSize) {
        List<String> expected = new ArrayList<>();
        model.forEach((key, history) ->
                history.forEach(version -> expected.add(key + version.id() + version.equals(history.getFirst()))));
        assertThat(listVersions(rig, "", "", pageSize)).isEqualTo(expected);
        assertThat(listVersions(rig, "a/", "", pageSize))
                .isEqualTo(
                        expected.stream().filter(line -> line.startsWith("a/")).toList());
        assertThat(listVersions(rig, "", "/", pageSize))
                .containsExactlyInAnyOrderElementsOf(expected.stream()
                        .map(line -> line.replaceFirst("(?s)/.*", "/"))
                        .distinct()
                        .toList());
        assertThat(rig.objects()
                        .list(rig.bucket, new ListQuery("", "", "", 1000))
                        .entries())
                .map(ObjectSummary::key)
                .isEqualTo(model.keySet().stream()
                        .filter(key -> !model.get(key).isEmpty()
                                && model.get(key).getFirst().bytes() != null)
                        .toList());
        assertThat(rig.buckets().usage(rig.bucket).versions()).isEqualTo(expected.size());
    }

    private static List<String> listVersions(CatalogRig rig, String prefix, String delimiter, int pageSize) {
        List<String> lines = new ArrayList<>();
        VersionId afterVersion = null;
        for (String after = ""; after != null; ) {
            Listing<ObjectSummary> page = rig.objects()
                    .listVersions(rig.bucket, new ListQuery(prefix, delimiter, after, pageSize), afterVersion);
            page.entries()
                    .forEach(version ->
                            lines.add(version.key() + version.version().id() + version.latest()));
            lines.addAll(page.commonPrefixes());
            after = page.nextAfter();
            boolean endsOnVersion =
                    !page.entries().isEmpty() && page.entries().getLast().key().equals(after);
            afterVersion = endsOnVersion ? page.entries().getLast().version().id() : null;
        }
        return lines;
    }

    private static Bytes read(CatalogRig rig, String key, VersionId id) {
        try (Download download = rig.objects().open(rig.name(key), id).orElseThrow()) {
            return download.info().version().deleteMarker()
                    ? null
                    : CatalogRig.read(download, 0, download.info().size());
        }
    }
}

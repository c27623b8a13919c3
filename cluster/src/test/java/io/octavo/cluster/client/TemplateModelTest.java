package io.octavo.cluster.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.version.BucketRules.Versioning;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A bucket in front of a template behaves as one that had the template's objects from the start, through random operations,
 * steps of the copy, restarts, failovers, splits and changes of versioning. So does its clone.
 */
class TemplateModelTest {
    private static final List<String> PIECES = List.of("a", "b", "/", "/", "ab", "\uFFFD", "\uD83D\uDE00");
    private static final int[] SIZES = {0, 7, 7, 300, 300, 20_000};

    /** With null for bytes, a delete marker. */
    private record Held(VersionId id, Bytes bytes) {}

    /** A line of a listing. A common prefix has no version. */
    private record Line(String name, VersionId id, String etag, boolean latest) {}

    private final NavigableMap<String, List<Held>> model = new TreeMap<>(MemoryTemplate.BYTE_ORDER);
    private Versioning versioning = Versioning.NEVER_ENABLED;
    private List<String> keys;
    private Random random;
    private CatalogRig rig;
    private Migrating migrating;

    @ParameterizedTest
    @ValueSource(longs = {1, 3})
    void agreesWithABucketThatHadTheObjectsAllAlong(long seed, @TempDir Path folder) {
        play(seed, folder);
    }

    @Test
    @Tag("long")
    void agreesForManySeeds(@TempDir Path folder) {
        LongStream.range(4, 34)
                .forEach(seed -> assertThatCode(() -> new TemplateModelTest().play(seed, folder.resolve("run" + seed)))
                        .as("seed %d", seed)
                        .doesNotThrowAnyException());
    }

    private void play(long seed, Path folder) {
        random = new Random(seed);
        keys = Stream.generate(() -> text(1 + random.nextInt(4)))
                .distinct()
                .limit(90)
                .toList();
        try (CatalogRig opened = new CatalogRig(folder.resolve("state"))) {
            rig = opened;
            migrating = new Migrating(rig);
            rig.template.pageMax = seed % 2 == 0 ? 1000 : 3;
            for (String key : keys.subList(0, 70)) {
                rig.template.objects.put(key, someBytes());
                history(key).add(new Held(VersionId.NULL, rig.template.objects.get(key)));
            }
            if (seed % 2 == 1) {
                rig.split("ab");
            }
            migrating.setTemplate();
            for (int i = 0; i < 300; i++) {
                if (seed % 3 != 1 && i % 100 == 20) {
                    boolean enabled = versioning != Versioning.ENABLED;
                    rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(enabled));
                    versioning = enabled ? Versioning.ENABLED : Versioning.SUSPENDED;
                }
                if (seed % 3 == 0 && i % 150 == 50) {
                    rig.split(List.of("a/", "/b").get(i / 150));
                }
                operate(keys.get(random.nextInt(keys.size())));
            }
            migrating.finish(rig.bucket);
            rig.template.down = true;
            assertHoldsTheModel(rig.bucket);
            BucketId clone = migrating
                    .migrations()
                    .beginClone(migrating.bucket(), "clone")
                    .id();
            migrating.step(clone, 7);
            migrating.finish(clone);
            migrating.empty(rig.bucket);
            rig.buckets().delete(migrating.bucket());
            rig.restart(true);
            assertHoldsTheModel(clone);
        }
    }

    private void operate(String key) {
        int choice = random.nextInt(100);
        if (choice < 18) {
            put(key);
        } else if (choice < 34) {
            delete(key);
        } else if (choice < 46 && !history(key).isEmpty()) {
            Held held = history(key).remove(random.nextInt(history(key).size()));
            assertThat(rig.delete(key, held.id, Condition.NONE, false)).isInstanceOf(Deletion.Done.class);
        } else if (choice < 50) {
            copy(keys.get(random.nextInt(keys.size())), key);
        } else if (choice < 53) {
            migrating.step(rig.bucket, 4);
        } else if (choice < 54) {
            rig.restart(random.nextBoolean());
        } else if (choice < 55) {
            rig.failOver();
        } else if (choice < 60 && versioning == Versioning.NEVER_ENABLED) {
            append(key);
        } else if (choice < 68) {
            Optional<Bytes> found = rig.objects()
                    .head(rig.name(key), null)
                    .filter(info -> !info.version().deleteMarker())
                    .flatMap(_ -> rig.get(key));
            assertThat(found).as(key).isEqualTo(Optional.ofNullable(current(key)));
        } else {
            String prefix = text(random.nextInt(3));
            String after = random.nextBoolean() ? "" : random.nextBoolean() ? key : prefix + text(random.nextInt(3));
            assertLists(
                    rig.bucket,
                    new ListQuery(
                            prefix, List.of("", "/", "/", "ab").get(random.nextInt(4)), after, 1 + random.nextInt(6)),
                    random.nextBoolean());
        }
    }

    private void put(String key) {
        Bytes bytes = someBytes();
        Condition condition = someCondition(key, true);
        Refusal expected = switch (condition) {
            case Condition.Absent _ when current(key) != null -> Refusal.CONDITION_FAILED;
            case Condition.Matches _ when current(key) == null -> Refusal.NO_SUCH_KEY;
            case Condition.Matches(List<String> etags)
            when !etags.contains(etagOf(current(key))) -> Refusal.CONDITION_FAILED;
            default -> null;
        };
        Supplier<ObjectInfo> write = () -> rig.put(key, bytes, condition);
        if (random.nextInt(4) == 0) {
            Upload upload = rig.uploads().begin(rig.name(key), CatalogRig.ATTRIBUTES, null, List.of());
            List<UploadPart> parts = List.of(rig.putPart(upload, 1, bytes));
            write = () ->
                    rig.uploads().complete(rig.name(key), upload.id(), parts, CatalogRig.digests(bytes), condition);
        }
        if (expected == null) {
            add(key, write.get().version().id(), bytes);
        } else {
            Supplier<ObjectInfo> refused = write;
            Migrating.assertRefused(
                    expected, () -> add(key, refused.get().version().id(), bytes));
        }
    }

    private void delete(String key) {
        Condition condition = current(key) == null ? Condition.NONE : someCondition(key, false);
        Deletion.Outcome outcome = rig.delete(key, null, condition, false);
        if (condition instanceof Condition.Matches(List<String> etags) && !etags.contains(etagOf(current(key)))) {
            assertThat(outcome).isEqualTo(new Deletion.Refused(Refusal.CONDITION_FAILED));
        } else if (versioning == Versioning.NEVER_ENABLED) {
            assertThat(outcome).isInstanceOf(Deletion.Done.class);
            history(key).clear();
        } else {
            add(key, ((Deletion.Done) outcome).version().id(), null);
        }
    }

    private void append(String key) {
        Bytes before = Objects.requireNonNullElse(current(key), Bytes.EMPTY);
        Bytes more = CatalogRig.randomBytes(random, 1 + random.nextInt(300));
        Bytes whole = Bytes.concat(List.of(before, more));
        Optional<ObjectInfo> seen = rig.objects().findToAppend(rig.name(key), before.length(), Condition.NONE);
        assertThat(seen.isPresent()).as(key).isEqualTo(current(key) != null);
        if (seen.isEmpty()) {
            rig.put(key, more, new Condition.Absent());
        } else {
            try (Draft draft = rig.objects().draft(rig.name(key), more.length())) {
                draft.write(more);
                rig.objects().append(draft, seen.get(), CatalogRig.digests(whole), Condition.NONE);
            }
        }
        add(key, VersionId.NULL, whole);
    }

    private void copy(String from, String to) {
        Bytes bytes = current(from);
        if (bytes != null) {
            rig.copy(from, 0, bytes.length(), to);
            add(
                    to,
                    rig.objects()
                            .head(rig.name(to), null)
                            .orElseThrow()
                            .version()
                            .id(),
                    bytes);
        }
    }

    private Condition someCondition(String key, boolean ofWrite) {
        return switch (random.nextInt(6)) {
            case 0 -> ofWrite ? new Condition.Absent() : Condition.NONE;
            case 1 -> new Condition.Matches(List.of("wrong"));
            case 2 -> new Condition.Matches(List.of(etagOf(current(key))));
            default -> Condition.NONE;
        };
    }

    private void assertHoldsTheModel(BucketId bucket) {
        assertLists(bucket, new ListQuery("", "", "", 1000), true);
        assertLists(bucket, new ListQuery("", "", "", 1000), false);
        model.forEach((key, history) -> history.stream()
                .filter(held -> held.bytes != null)
                .forEach(
                        held -> assertThat(migrating.read(bucket, key, held.id)).isEqualTo(held.bytes)));
    }

    /** Pages through as a client does. Every page but the last must be full. */
    private void assertLists(BucketId bucket, ListQuery first, boolean versions) {
        List<Line> expected = linesOf(first, versions);
        ListQuery query = first;
        VersionId afterVersion = null;
        for (int done = 0; ; done += first.limit()) {
            Listing<ObjectSummary> page = versions
                    ? rig.objects().listVersions(bucket, query, afterVersion)
                    : rig.objects().list(bucket, query);
            List<Line> lines = Stream.concat(
                            page.entries().stream()
                                    .map(entry -> new Line(
                                            entry.key(),
                                            entry.version().id(),
                                            entry.digests().etag(),
                                            entry.latest())),
                            page.commonPrefixes().stream().map(prefix -> new Line(prefix, null, "", false)))
                    .sorted(Comparator.comparing(Line::name, MemoryTemplate.BYTE_ORDER))
                    .toList();
            assertThat(lines)
                    .as("%s after %s", query, afterVersion)
                    .isEqualTo(expected.subList(done, Math.min(expected.size(), done + first.limit())));
            assertThat(page.nextAfter() != null)
                    .as("whether %s is truncated", query)
                    .isEqualTo(done + first.limit() < expected.size());
            if (page.nextAfter() == null) {
                return;
            }
            afterVersion = lines.getLast().id;
            query = new ListQuery(first.prefix(), first.delimiter(), page.nextAfter(), first.limit());
        }
    }

    private List<Line> linesOf(ListQuery query, boolean versions) {
        Set<Line> lines = new LinkedHashSet<>();
        model.tailMap(query.after(), false).forEach((key, history) -> {
            List<Held> shown = versions ? history : current(key) == null ? List.of() : history.subList(0, 1);
            String common = MemoryTemplate.commonPrefix(key, query);
            if (key.startsWith(query.prefix())
                    && (common == null || !query.after().startsWith(common))) {
                shown.forEach(held -> lines.add(
                        common == null
                                ? new Line(key, held.id, etagOf(held.bytes), held.equals(history.getFirst()))
                                : new Line(common, null, "", false)));
            }
        });
        return List.copyOf(lines);
    }

    private void add(String key, VersionId id, Bytes bytes) {
        assertThat(id.equals(VersionId.NULL)).isEqualTo(versioning != Versioning.ENABLED);
        history(key).removeIf(held -> held.id.equals(id));
        history(key).addFirst(new Held(id, bytes));
    }

    private List<Held> history(String key) {
        return model.computeIfAbsent(key, _ -> new ArrayList<>());
    }

    private Bytes current(String key) {
        return history(key).isEmpty() ? null : history(key).getFirst().bytes;
    }

    private static String etagOf(Bytes bytes) {
        return bytes == null ? "" : CatalogRig.digests(bytes).etag();
    }

    private String text(int pieces) {
        return Stream.generate(() -> PIECES.get(random.nextInt(PIECES.size())))
                .limit(pieces)
                .collect(Collectors.joining());
    }

    private Bytes someBytes() {
        return CatalogRig.randomBytes(random, SIZES[random.nextInt(SIZES.length)]);
    }
}

package io.octavo.cluster.client;

import static io.octavo.cluster.client.Migrating.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.background.Background;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.filling.Filling;
import io.octavo.cluster.keyed.ExpiryRequests;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.lifecycle.Filter;
import io.octavo.cluster.lifecycle.Lifecycle;
import io.octavo.cluster.lifecycle.LifecycleRule;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.Migration.Stage;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Attributes.Field;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Dedup;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.template.TemplateException;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TemplateTest {
    private static final Bytes OLD = Bytes.utf8("old");
    private static final Bytes NEW = Bytes.utf8("new");
    private static final ListQuery ALL = new ListQuery("", "", "", 100);

    private CatalogRig rig;
    private MemoryTemplate template;
    private Migrating migrating;

    @BeforeEach
    void start(@TempDir Path folder) {
        rig = new CatalogRig(folder.resolve("state"));
        template = rig.template;
        migrating = new Migrating(rig);
        List.of("a", "b", "c").forEach(key -> template.objects.put(key, OLD));
        migrating.setTemplate();
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void aWriteOrADeleteThatOvertakesTheCopyStands() {
        template.onCopy = key -> {
            if (!key.equals("a")) {
                rig.put(key, NEW);
            }
            if (!key.equals("b")) {
                rig.delete(key);
            }
        };
        migrating.finish(rig.bucket);

        assertThat(template.copied).containsExactlyInAnyOrder("a", "b", "c");
        assertThat(migrating.versions(rig.bucket))
                .extracting(ObjectSummary::key)
                .containsExactly("b");
        assertThat(rig.get("b")).contains(NEW);
        assertThat(migrating.rowsOf('T')).as("marks").isZero();
        assertThat(((Source.Remote) migrating.of(rig.bucket).source()).sealedKey())
                .isEqualTo(Bytes.EMPTY);
    }

    @Test
    void aCopyThatArrivesAfterItsMigrationIsDropped() {
        template.onCopy = _ -> {
            template.onCopy = _ -> {};
            rig.delete("a");
            migrating.finish(rig.bucket);
            template.objects.remove("a");
            migrating.migrations().setTemplate(migrating.bucket(), Migrating.TEMPLATE, true);
        };
        assertThat(rig.get("a")).contains(OLD);

        assertThat(rig.get("a")).isEmpty();
    }

    @Test
    void settingTheTemplateOnceMoreAfterTheEndBringsNoDeletedObjectBack() {
        rig.delete("a");
        migrating.setTemplate();
        migrating.finish(rig.bucket);

        assertRefused(Refusal.CONDITION_FAILED, migrating::setTemplate);

        assertThat(rig.get("a")).isEmpty();
    }

    @Test
    void migrationsThatAreHeldUpKeepNoOtherWaiting() {
        BucketId last = rig.bucket;
        for (int number = 0; number < 16; number++) {
            rig.buckets().change(last, new RuleChange.SetQuota(OptionalLong.of(1)));
            Bucket next = rig.buckets().create("other" + number, UserId.ROOT, "", Map.of(), false);
            migrating.setTemplate(next);
            last = next.id();
        }
        BucketId free = last;
        Filling filling = new Filling(migrating.steps(10), rig.tablets::runningTablets, new Background(rig.scheduler));

        filling.start();

        try {
            rig.await(() -> migrating.of(free).stage() == Stage.DONE);
        } finally {
            filling.stop().join();
        }
        assertThat(rig.buckets().usage(free).versions()).isEqualTo(3);
        assertThat(migrating.of(rig.bucket).isRunning()).isTrue();
    }

    @Test
    void whileTheTemplateIsDownOnlyWhatDependsOnItFails() {
        rig.get("a");
        template.down = true;
        rig.put("b", NEW);
        rig.delete("c");

        assertThat(rig.get("a")).contains(OLD);
        assertThat(rig.get("b")).contains(NEW);
        assertThat(rig.get("c")).isEmpty();
        List<Runnable> dependent = List.of(
                () -> rig.get("d"),
                () -> rig.objects().list(rig.bucket, ALL),
                () -> rig.put("d", NEW, new Condition.Absent()),
                () -> rig.delete("d", null, new Condition.Matches(List.of("x")), false));
        dependent.forEach(request -> assertThatThrownBy(request::run).isInstanceOf(TemplateException.class));
        assertThatThrownBy(() -> migrating.step(rig.bucket, 1)).hasMessage("it is down");
        assertThat(migrating.of(rig.bucket).problem()).isEqualTo("it is down");
    }

    @Test
    void conditionsAndHeadsFetchNoBytes() {
        assertRefused(Refusal.CONDITION_FAILED, () -> rig.put("a", NEW, new Condition.Absent()));
        rig.put("b", NEW, new Condition.Matches(List.of(CatalogRig.digests(OLD).etag())));
        assertThat(rig.objects().head(rig.name("c"), null).orElseThrow().modified())
                .isEqualTo(MemoryTemplate.LONG_AGO);
        rig.objects().open(rig.name("c"), null).orElseThrow().close();

        assertThat(template.copied).isEmpty();
        assertThat(rig.get("a")).contains(OLD);
    }

    @Test
    void ofRacersForAKeyThatNeitherSideHasOneWins() {
        List<CompletableFuture<ObjectInfo>> racers = Stream.generate(() ->
                        CompletableFuture.supplyAsync(() -> rig.put("d", NEW, new Condition.Absent()), rig.scheduler))
                .limit(8)
                .toList();

        assertThat(racers.stream()
                        .filter(racer ->
                                racer.handle((_, failure) -> failure == null).join()))
                .hasSize(1);
    }

    @Test
    void tagsThatAreSetHereOutlastTheCopy() {
        List<Field> tags = List.of(new Field("colour", "red"));
        rig.objects()
                .amend(
                        rig.name("a"),
                        rig.objects().head(rig.name("a"), null).orElseThrow(),
                        new Amendment.SetTags(tags));
        migrating.finish(rig.bucket);

        ObjectInfo kept = rig.objects().head(rig.name("a"), null).orElseThrow();
        assertThat(kept.attributes().tags()).isEqualTo(tags);
        assertThat(kept.modified()).isEqualTo(MemoryTemplate.LONG_AGO);
    }

    @Test
    void anAppendGoesToTheEndOfTheTemplatesObject() {
        assertRefused(Refusal.WRONG_OFFSET, () -> rig.objects().findToAppend(rig.name("b"), 0, Condition.NONE));
        assertThat(rig.objects().findToAppend(rig.name("d"), 0, Condition.NONE)).isEmpty();
        ObjectInfo seen = rig.objects()
                .findToAppend(rig.name("a"), OLD.length(), Condition.NONE)
                .orElseThrow();
        try (Draft draft = rig.objects().draft(rig.name("a"), NEW.length())) {
            draft.write(NEW);
            rig.objects().append(draft, seen, new Digests("both-2", null), Condition.NONE);
        }
        migrating.finish(rig.bucket);

        assertThat(rig.get("a")).contains(Bytes.utf8("oldnew"));
    }

    @Test
    void lifecycleKeepsTheMarkerThatHidesTheTemplatesObjectAndWhatItExpiresStaysGone() {
        rig.get("b");
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
        rig.delete("a");
        Days days = new Days(Duration.ofMillis(1));
        Lifecycle everything = new Lifecycle(List.of(new LifecycleRule(
                "all", true, new Filter(false, null, List.of(), null, null), null, 1, null, 1, 0, 0)));
        Runnable expire = () -> rig.tablets
                .link()
                .call(new ExpiryRequests.Expire(
                        rig.bucket,
                        UserId.ROOT,
                        everything,
                        days,
                        migrating.versions(rig.bucket).stream()
                                .map(version -> new ExpiryRequests.Candidate(
                                        version.key(), version.version().id()))
                                .toList()));

        await().pollInterval(Duration.ofMillis(5)).untilAsserted(() -> {
            expire.run();
            assertThat(migrating.versions(rig.bucket))
                    .extracting(ObjectSummary::key)
                    .containsExactly("a", "a", "c");
        });
        assertThat(rig.objects().list(rig.bucket, ALL).entries())
                .extracting(ObjectSummary::key)
                .containsExactly("c");
        rig.put("z", NEW);
        migrating.finish(rig.bucket);
        assertThat(template.copied).containsOnlyOnce("b");
        await().pollInterval(Duration.ofMillis(5)).untilAsserted(() -> {
            expire.run();
            assertThat(migrating.versions(rig.bucket)).isEmpty();
        });
    }

    @Test
    void aLockOnTheTemplateHoldsBeforeItsObjectHasBeenCopied() {
        template.lock = new Lock(null, Lock.LegalHold.ON);
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
        rig.buckets().change(rig.bucket, new RuleChange.EnableLock(null));

        assertThat(rig.delete("a", VersionId.NULL, Condition.NONE, true))
                .isEqualTo(new Deletion.Refused(Refusal.LOCKED));
    }

    @Test
    void theBucketCanBeDeletedOnlyWhenNothingOfTheTemplateShows() {
        Bucket bucket = migrating.bucket();
        rig.deleteAll(List.of("a", "b"));
        assertRefused(Refusal.BUCKET_NOT_EMPTY, () -> rig.buckets().delete(bucket));

        rig.delete("c");
        rig.buckets().delete(bucket);
        migrating.step(rig.bucket, 1);

        assertThat(rig.buckets().find("bucket")).isEmpty();
        assertThat(migrating.rowsOf('T') + migrating.rowsOf('W')).isZero();
    }

    @Test
    void theCopyGoesOnWhereItStoodAndAStaleNodeCannotSetItBack() {
        Migration stale = migrating.step(rig.bucket, 1);
        migrating.step(rig.bucket, 2);
        rig.restart(true);
        migrating.take(stale, 1);

        assertThat(migrating.of(rig.bucket).pass().after()).isEqualTo("b");
        migrating.finish(rig.bucket);
        assertThat(template.copied).containsExactlyInAnyOrder("a", "b", "c");
    }

    @Test
    void isNotDoneWhileAnObjectFailsOrHasChangedAndBringsLatecomers() {
        template.onCopy = key -> {
            if (key.equals("a")) {
                throw new TemplateException("it is rotten");
            }
        };
        migrating.step(rig.bucket, 10);
        migrating.step(rig.bucket, 10);
        template.objects.put("b", NEW);
        template.objects.put("0", NEW);
        migrating.step(rig.bucket, 10);

        Migration stuck = migrating.step(rig.bucket, 10);
        assertThat(stuck.stage()).isEqualTo(Stage.VERIFYING);
        assertThat(stuck.last().failures().first())
                .containsExactly(
                        new Field("a", "it is rotten"),
                        new Field("b", "it has changed on the template since it was copied"));
        rig.deleteAll(List.of("a", "b"));
        migrating.finish(rig.bucket);
        assertThat(rig.get("0")).contains(NEW);
    }

    @Test
    void aQuotaHoldsTheCopyUpButNotTheReaders() {
        rig.buckets().change(rig.bucket, new RuleChange.SetQuota(OptionalLong.of(1)));
        migrating.step(rig.bucket, 10);

        assertThatThrownBy(() -> migrating.step(rig.bucket, 10)).hasMessageContaining("quota");
        assertThat(rig.get("a")).contains(OLD);
    }

    @Test
    void aRangeOfALargeObjectIsServedWhileTheObjectIsStillBeingKept() {
        Bytes large = CatalogRig.randomBytes(new Random(1), 9 << 20);
        template.objects.put("large", large);
        CompletableFuture<Void> served = new CompletableFuture<>();
        template.onCopy = _ -> served.join();
        try (Download download = rig.objects().open(rig.name("large"), null).orElseThrow()) {
            assertThat(CatalogRig.read(download, 5000, 100)).isEqualTo(large.slice(5000, 100));
        } finally {
            served.complete(null);
        }

        await().pollInterval(Duration.ofMillis(10))
                .until(() -> rig.buckets().usage(rig.bucket).versions() == 1);
        template.down = true;
        assertThat(rig.get("large")).contains(large);
    }

    @Test
    void aDeduplicatedBucketStoresWhatArrivesOnceAndSoDoesItsClone() {
        Bytes bytes = CatalogRig.randomBytes(new Random(1), 400_000);
        List.of("a", "b", "c").forEach(key -> template.objects.put(key, bytes));
        rig.buckets().configure(migrating.bucket(), BucketSetting.DEDUP, Dedup.ON.document());
        rig.deduplicates = true;
        rig.copy("a", 0, bytes.length(), "copy");
        migrating.finish(rig.bucket);
        BucketId clone =
                migrating.migrations().beginClone(migrating.bucket(), "clone").id();
        migrating.finish(clone);

        assertThat(List.of(rig.bucket, clone))
                .allSatisfy(bucket ->
                        assertThat(rig.buckets().savings(bucket).storedBytes()).isBetween(400_000L, 500_000L));
        migrating.empty(rig.bucket);
        assertThat(migrating.read(clone, "copy", null)).isEqualTo(bytes);
    }

    @Test
    void anotherBucketNeitherAsksTheTemplateNorGetsMarks() {
        BucketId other =
                rig.buckets().create("other", UserId.ROOT, "", Map.of(), false).id();
        rig.objects().delete(other, List.of(new Deletion("a", null, Condition.NONE, false, UserId.ROOT)));

        assertThat(rig.objects().head(new ObjectName(other, "a"), null)).isEmpty();
        assertThat(rig.objects().list(other, ALL).entries()).isEmpty();
        assertThat(template.requests).hasValue(0);
        assertThat(migrating.rowsOf('T')).isZero();
    }
}

package io.octavo.cluster.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.keyed.ExpiryRequests;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.lifecycle.Filter;
import io.octavo.cluster.lifecycle.Lifecycle;
import io.octavo.cluster.lifecycle.LifecycleRule;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.lock.Retention;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.SimulatedScheduler;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A day lasts a millisecond here, so a rule of one day is due at once and one of {@link #NEVER} days is not. */
class ExpiryTest {
    private static final int NEVER = Integer.MAX_VALUE;
    private static final Days DAYS = new Days(Duration.ofMillis(1));
    private static final Filter ALL = new Filter(false, null, List.of(), null, null);
    private static final Bytes BYTES = Bytes.utf8("bytes");
    private static final List<Attributes.Field> DOOMED = List.of(new Attributes.Field("doomed", "yes"));

    private final List<Request<?>> requests = new ArrayList<>();
    private Consumer<Request<?>> beforeRequest = _ -> {};
    private CatalogRig rig;

    @BeforeEach
    void start(@TempDir Path state) {
        rig = new CatalogRig(state);
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void onlyWhatPassesEveryTestOfAnEnabledRuleThatIsDueExpires() {
        put("logs/gone", 5, DOOMED);
        put("logs/small", 4, DOOMED);
        put("logs/large", 6, DOOMED);
        put("logs/untagged", 5, List.of());
        put("other", 5, DOOMED);
        setRules(
                expireAfter(1, new Filter(false, "logs/", DOOMED, 4L, 6L)),
                expireAfter(NEVER, ALL),
                new LifecycleRule("off", false, ALL, null, 1, null, 0, 0, 0));

        expire();

        assertThat(versions())
                .map(ObjectSummary::key)
                .containsExactly("logs/large", "logs/small", "logs/untagged", "other");
    }

    @Test
    void aPassCrossesTabletsEvenIfOneSplitsUnderIt() {
        List.of("a", "logs/a", "logs/m", "logs/z", "z").forEach(key -> put(key, 1, List.of()));
        rig.split("logs/x");
        setRules(expireAfter(1, new Filter(false, "logs/", List.of(), null, null)));
        beforeRequest = request -> {
            if (request instanceof ExpiryRequests.Expire) {
                rig.split("logs/m");
            }
        };

        expire();

        assertThat(versions()).map(ObjectSummary::key).containsExactly("a", "z");
    }

    @Test
    void aTabletThatIsOutWhenThePassIsDueDoesNotCostTheDay() {
        put("key", 1, List.of());
        setRules(expireAfter(1, ALL));
        Instant due = Instant.now().plus(DAYS.length().multipliedBy(2));
        await().pollInterval(DAYS.length()).until(() -> Instant.now().isAfter(due));
        Expiry expiry = new Expiry(watchedLink(), InstantSource.fixed(due), DAYS, progress);
        rig.loses = request -> request.target() instanceof Target.Point;
        assertThatThrownBy(expiry::step).hasMessage("the request is lost");

        rig.loses = _ -> false;
        expiry.step();

        assertThat(versions()).isEmpty();
    }

    @Test
    void aLongHistoryIsCutToItsNewestVersionsOverSeveralPages() {
        enableVersioning();
        List<Deletion> markers =
                Collections.nCopies(1500, new Deletion("key", null, Condition.NONE, false, UserId.ROOT));
        rig.objects().delete(rig.bucket, markers);
        List<VersionId> newest = Stream.generate(
                        () -> rig.put("key", BYTES).version().id())
                .limit(3)
                .toList()
                .reversed();
        setRules(new LifecycleRule("trim", true, ALL, null, 0, null, 1, 2, 0));

        expire();

        assertThat(versions()).map(version -> version.version().id()).isEqualTo(newest);
    }

    @Test
    void anExpiredObjectGetsAMarkerWhichGoesOnceNothingIsBehindIt() {
        enableVersioning();
        rig.put("key", BYTES);
        setRules(expireAfter(1, ALL));
        expire();
        expire();
        assertThat(versions()).map(version -> version.version().deleteMarker()).containsExactly(true, false);

        setRules(new LifecycleRule("tidy", true, ALL, null, 0, true, 1, 0, 0));
        expire();

        assertThat(versions()).isEmpty();
    }

    @Test
    void noLockedVersionIsEverRemoved() {
        enableVersioning();
        rig.buckets().change(rig.bucket, new RuleChange.EnableLock(null));
        Instant later = Instant.now().plus(Duration.ofDays(1));
        List<VersionId> locked = Stream.of(
                        new Lock(new Retention(Retention.Mode.COMPLIANCE, later), Lock.LegalHold.NEVER_SET),
                        new Lock(new Retention(Retention.Mode.GOVERNANCE, later), Lock.LegalHold.OFF),
                        new Lock(null, Lock.LegalHold.ON))
                .map(lock -> rig.put("key", BYTES, CatalogRig.ATTRIBUTES.withLock(lock), Condition.NONE)
                        .version()
                        .id())
                .toList();
        Lock lapsed = new Lock(new Retention(Retention.Mode.COMPLIANCE, Instant.EPOCH), Lock.LegalHold.OFF);
        rig.put("key", BYTES, CatalogRig.ATTRIBUTES.withLock(lapsed), Condition.NONE);
        setRules(new LifecycleRule("all", true, ALL, null, 1, null, 1, 0, 0));

        expire();
        expire();

        assertThat(versions().getFirst().version().deleteMarker()).isTrue();
        assertThat(versions().stream().skip(1))
                .map(version -> version.version().id())
                .isEqualTo(locked.reversed());
    }

    @Test
    void anObjectThatIsRewrittenAfterItWasFoundDueStays() {
        put("key", 5, DOOMED);
        setRules(expireAfter(1, new Filter(false, null, DOOMED, null, null)));
        beforeRequest = request -> {
            if (request instanceof ExpiryRequests.Expire) {
                put("key", 6, List.of());
            }
        };

        expire();

        assertThat(versions()).map(ObjectSummary::size).containsExactly(6L);
    }

    @Test
    void aPassStopsWhenItsRulesAreTakenBack() {
        enableVersioning();
        rig.objects()
                .delete(
                        rig.bucket,
                        Collections.nCopies(900, new Deletion("key", null, Condition.NONE, false, UserId.ROOT)));
        setRules(new LifecycleRule("trim", true, ALL, null, 0, null, 1, 0, 0));
        beforeRequest = request -> {
            if (request instanceof ExpiryRequests.Expire) {
                rig.buckets().configure(bucket(), BucketSetting.LIFECYCLE, null);
            }
        };

        expire();

        assertThat(requests).filteredOn(ExpiryRequests.Expire.class::isInstance).hasSize(1);
        assertThat(versions()).hasSize(700);
    }

    @Test
    void abandonedUploadsUnderThePrefixAreAborted() {
        for (int i = 0; i < 120; i++) {
            rig.uploads().begin(rig.name("tmp/" + i % 7), CatalogRig.ATTRIBUTES, null, List.of());
        }
        rig.putPart(
                rig.uploads().begin(rig.name("tmp/large"), CatalogRig.ATTRIBUTES, null, List.of()),
                1,
                Bytes.wrap(new byte[50_000]));
        Upload kept = rig.uploads().begin(rig.name("work"), CatalogRig.ATTRIBUTES, null, List.of());
        setRules(new LifecycleRule(
                "abort", true, new Filter(true, "tmp/", List.of(), null, null), null, 0, null, 0, 0, 1));

        expire();

        assertThat(rig.uploads()
                        .list(rig.bucket, new ListQuery("", "", "", 1000), null)
                        .entries())
                .containsExactly(kept);
        rig.awaitDataBytes(0, 0);
    }

    @Test
    void aBucketIsReadOnlyUnderItsRulesPrefixesOnceADayAndWhenTheyChange() {
        rig.buckets().create("unruled", UserId.ROOT, "", Map.of(), false);
        setRules(
                expireAfter(30, new Filter(true, "logs/", List.of(), null, null)),
                expireAfter(5, new Filter(true, "logs/old/", List.of(), null, null)));
        AtomicReference<Instant> now = new AtomicReference<>(Instant.parse("2030-01-01T00:00:01Z"));
        Expiry expiry = new Expiry(watchedLink(), now::get, Days.REAL, progress);

        for (String time : List.of(
                "2030-01-01T00:00:01Z", "2030-01-01T23:59:59Z", "2030-01-02T00:00:00Z", "2030-01-02T12:00:00Z")) {
            now.set(Instant.parse(time));
            assertThat(expiry.step()).isFalse();
        }
        setRules(expireAfter(30, ALL));
        expiry.step();

        assertThat(requests.stream()
                        .filter(ExpiryRequests.FindDue.class::isInstance)
                        .map(ExpiryRequests.FindDue.class::cast))
                .extracting(
                        ExpiryRequests.FindDue::bucket,
                        ExpiryRequests.FindDue::prefix,
                        find -> find.now().toString())
                .containsExactly(
                        tuple(rig.bucket, "logs/", "2030-01-01T00:00:01Z"),
                        tuple(rig.bucket, "logs/", "2030-01-02T00:00:00Z"),
                        tuple(rig.bucket, "", "2030-01-02T12:00:00Z"));
    }

    private final Progress progress = new Progress(new SimulatedScheduler(1), Progress.Unit.ITEMS);

    /** One whole pass, two days from now. */
    private void expire() {
        Instant due = Instant.now().plus(DAYS.length().multipliedBy(2));
        await().pollInterval(DAYS.length()).until(() -> Instant.now().isAfter(due));
        Expiry expiry = new Expiry(watchedLink(), InstantSource.fixed(due), DAYS, progress);
        assertThat(IntStream.range(0, 100).anyMatch(_ -> !expiry.step())).isTrue();
    }

    private TabletLink watchedLink() {
        return new TabletLink() {
            @Override
            public List<TabletId> objectTablets() {
                return rig.tablets.link().objectTablets();
            }

            @Override
            public <R> CompletableFuture<R> send(Request<R> request) {
                requests.add(request);
                beforeRequest.accept(request);
                return rig.tablets.link().send(request);
            }
        };
    }

    private static LifecycleRule expireAfter(int days, Filter filter) {
        return new LifecycleRule("after-" + days, true, filter, null, days, null, 0, 0, 0);
    }

    private void setRules(LifecycleRule... rules) {
        rig.buckets().configure(bucket(), BucketSetting.LIFECYCLE, new Lifecycle(List.of(rules)).encode());
    }

    private void enableVersioning() {
        rig.buckets().change(rig.bucket, new RuleChange.SetVersioning(true));
    }

    private Bucket bucket() {
        return rig.buckets().find("bucket").orElseThrow();
    }

    private void put(String key, int size, List<Attributes.Field> tags) {
        rig.put(key, Bytes.wrap(new byte[size]), CatalogRig.ATTRIBUTES.withTags(tags), Condition.NONE);
    }

    private List<ObjectSummary> versions() {
        return rig.objects()
                .listVersions(rig.bucket, new ListQuery("", "", "", 5000), null)
                .entries();
    }
}

package io.octavo.cluster.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.version.BucketRules;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Uses one bucket through the catalog while its tablets split. The catalog blocks, so transfers are cut into steps that
 * take turns.
 */
final class Customer implements Workload {
    private static final int KEYS = 40;
    private static final int SHARED_BYTES = ContentTablet.PIECE_BYTES_MAX + 1;
    private static final Attributes ATTRIBUTES = new Attributes(UserId.ROOT, List.of(), List.of());
    private static final int CHECKS_MAX = 10;

    /** The rest of a transfer, which dies with its process. */
    private record Rest(Server server, Runnable step) {}

    private final Store store;
    private final Machine machine;
    private final Outcomes model;
    private final OptionalLong quota;
    /** Null unless the bucket is deduplicated. Large objects are then cut from it. */
    private final @Nullable Bytes stock;

    private final List<Rest> rests = new ArrayList<>();
    private @Nullable BucketId bucket;
    private String lastShareable = "";

    Customer(Store store, boolean deduplicates) {
        this.store = store;
        machine = store.machine;
        model = new Outcomes(machine.chronicle);
        quota = machine.oneIn(3) ? OptionalLong.of(3L * SHARED_BYTES) : OptionalLong.empty();
        stock = deduplicates ? randomBytes(3 * SHARED_BYTES) : null;
    }

    @Override
    public void setActive(boolean active) {
        if (active && bucket == null) {
            machine.haltAfter(Long.MAX_VALUE);
            bucket = catalog()
                    .buckets()
                    .create("bucket", UserId.ROOT, "", Map.of(), false)
                    .id();
            catalog().buckets().change(bucket, new RuleChange.SetQuota(quota));
            IntStream.range(0, KEYS)
                    .forEach(number ->
                            attempt(() -> put("key" + number, someBytes()).run()));
        }
        while (!active && !rests.isEmpty()) {
            resume();
        }
        if (store.isUp()) {
            tenants().reliable = true;
        }
    }

    /** Three times as long, since a split takes seconds. */
    @Override
    public void runFor(Duration time) {
        for (long end = machine.after(time.multipliedBy(3)); machine.now() < end; ) {
            if (store.isUp()) {
                tenants().reliable = false;
                attempt(this::act);
            }
            store.runFor(machine.upTo(Duration.ofMillis(100)));
        }
    }

    @Override
    public boolean isIdle() {
        return tenants().areThroughWithSplits();
    }

    /** A tablet may still be restarting to move its journal. */
    @Override
    public void check() {
        for (int checks = 0; !attempt(this::checkAll); checks++) {
            assertThat(checks).as("checks that have failed").isLessThan(CHECKS_MAX);
            store.runFor(Duration.ofSeconds(1));
        }
        assertThat(tenants().hosting.link().objectTablets()).as("tablets").hasSizeGreaterThan(1);
    }

    @Override
    public Set<BlobId> blobsInUse() {
        TabletLink link = tenants().hosting.link();
        Set<BlobId> blobs = new HashSet<>();
        for (String key : model.keys()) {
            link.call(new ObjectRequests.Open(name(key), null))
                    .map(ObjectRequests.OpenObject::content)
                    .ifPresent(opened -> {
                        Span.Sequence sequence = opened.sequence();
                        List<Slice> slices = sequence == null
                                ? opened.slices()
                                : link.call(new ContentRequests.Resolve(
                                                name(key), opened.hold(), sequence, 0, sequence.length()))
                                        .slices();
                        Clients.storedOf(slices)
                                .forEach(slice -> blobs.add(slice.blob().id()));
                        Optional.ofNullable(opened.hold())
                                .map(ContentRequests.Release::new)
                                .ifPresent(link::call);
                    });
            if (stock != null) {
                catalog().objects().open(name(key), null).ifPresent(download -> {
                    try (download) {
                        download.stretches(0, Integer.MAX_VALUE).stream()
                                .flatMap(stretch -> Stream.ofNullable(stretch.blob()))
                                .forEach(pack -> blobs.add(pack.id()));
                    }
                });
            }
        }
        return blobs;
    }

    private void act() {
        // Most keys are seldom written, so that what a child inherits lasts.
        String key = machine.oneIn(8) ? someKey() : "key" + 4 * machine.random.nextInt(KEYS / 4);
        switch (machine.random.nextInt(16)) {
            case 0, 1, 2, 3 -> soonOrLater(put(key, someBytes()));
            case 4, 5 -> model.write(key, Optional.empty(), () -> delete(key));
            case 6, 7 -> soonOrLater(copy(lastShareable.isEmpty() ? someKey() : lastShareable, key));
            case 8 -> soonOrLater(uploadInParts(key));
            case 9, 10 -> soonOrLater(get(someKey()));
            case 11 -> list();
            default -> resume();
        }
    }

    private void soonOrLater(Runnable step) {
        if (machine.oneIn(2)) {
            step.run();
        } else {
            rests.add(new Rest(store.server(), step));
        }
    }

    private void resume() {
        Rest rest = rests.isEmpty() ? null : rests.remove(machine.random.nextInt(rests.size()));
        if (rest != null && store.isUp() && rest.server.equals(store.server())) {
            attempt(rest.step);
        }
    }

    private Runnable put(String key, Bytes bytes) {
        return commitOf(key, bytes, filled(key, bytes.length(), draft -> draft.write(bytes)));
    }

    private Runnable copy(String from, String to) {
        Download source = catalog().objects().open(name(from), null).orElse(null);
        Bytes bytes = model.seen(
                        from,
                        Optional.ofNullable(source).map(found -> found.info().digests()))
                .orElse(null);
        if (bytes == null) {
            return () -> {};
        }
        Runnable share = whileHeld(() -> commitOf(
                        to, bytes, filled(to, bytes.length(), draft -> draft.share(source, 0, bytes.length())))
                .run());
        return () -> {
            try (source) {
                share.run();
            }
        };
    }

    private Runnable commitOf(String key, Bytes bytes, Draft draft) {
        return () -> {
            try (draft) {
                model.write(
                        key,
                        Optional.of(bytes),
                        () -> catalog().objects().put(draft, ATTRIBUTES, Outcomes.digestsOf(bytes), Condition.NONE));
                lastShareable = bytes.length() >= SHARED_BYTES ? key : lastShareable;
            }
        };
    }

    private Runnable uploadInParts(String key) {
        String id = catalog()
                .uploads()
                .begin(name(key), ATTRIBUTES, null, List.of())
                .id();
        List<Bytes> contents = Stream.generate(() -> randomBytes(machine.random.nextInt(1, 3000)))
                .limit(5)
                .toList();
        List<UploadPart> parts = new ArrayList<>();
        for (Bytes bytes : contents) {
            try (Draft draft = filled(key, bytes.length(), empty -> empty.write(bytes))) {
                parts.add(catalog().uploads().putPart(draft, id, parts.size() + 1, Outcomes.digestsOf(bytes)));
            }
        }
        Bytes whole = Bytes.concat(contents);
        return () -> model.write(
                key,
                Optional.of(whole),
                () -> catalog().uploads().complete(name(key), id, parts, Outcomes.digestsOf(whole), Condition.NONE));
    }

    private Draft filled(String key, int length, Consumer<Draft> filling) {
        StoredObjects objects = catalog().objects();
        Draft draft = (stock == null ? objects : objects.deduplicating()).draft(name(key), length);
        try {
            filling.accept(draft);
            return draft;
        } catch (StorageException failure) {
            draft.close();
            throw failure;
        }
    }

    private Runnable get(String key) {
        Optional<Download> opened = catalog().objects().open(name(key), null);
        Optional<Bytes> expected =
                model.seen(key, opened.map(download -> download.info().digests()));
        return whileHeld(() -> opened.ifPresent(download -> {
            try (download) {
                List<Bytes> slices = new ArrayList<>();
                download.read(0, download.info().size(), slices::add);
                if (!Bytes.concat(slices).equals(expected.orElseThrow())) {
                    machine.chronicle.report("a download of " + key + " has got wrong bytes", null);
                }
            }
        }));
    }

    /** A hold is lost with its generation, and does not follow its object into a child. Nothing else excuses a loss. */
    private Runnable whileHeld(Runnable read) {
        List<TabletEntry> tablets = store.server().coordinator.map().tablets();
        long since = machine.now();
        return () -> {
            try {
                read.run();
            } catch (StorageException failure) {
                if ((Fault.LOST.isOf(failure) || failure.getMessage().contains("has been freed"))
                        && machine.overwhelmedUntil <= since
                        && tablets.equals(store.server().coordinator.map().tablets())) {
                    machine.chronicle.report("live data is lost: " + failure.getMessage(), failure);
                }
                throw failure;
            }
        };
    }

    private void delete(String key) {
        assertThat(catalog()
                        .objects()
                        .delete(bucket, List.of(new Deletion(key, null, Condition.NONE, false, UserId.ROOT))))
                .hasOnlyElementsOfType(Deletion.Done.class);
    }

    private List<ObjectSummary> list() {
        List<ObjectSummary> all = new ArrayList<>();
        for (String after = ""; after != null; ) {
            Listing<ObjectSummary> page =
                    catalog().objects().list(bucket, new ListQuery("", "", after, machine.random.nextInt(1, KEYS)));
            all.addAll(page.entries());
            after = page.nextAfter();
        }
        assertThat(all).map(ObjectSummary::key).isSorted().doesNotHaveDuplicates();
        Map<String, Digests> listed =
                all.stream().collect(Collectors.toMap(ObjectSummary::key, ObjectSummary::digests));
        model.keys().forEach(key -> model.seen(key, Optional.ofNullable(listed.get(key))));
        return all;
    }

    private void checkAll() {
        for (Upload upload : catalog()
                .uploads()
                .list(bucket, new ListQuery("", "", "", 1000), null)
                .entries()) {
            catalog().uploads().abort(name(upload.key()), upload.id());
        }
        model.keys().forEach(key -> get(key).run());
        List<ObjectSummary> all = list();
        long used = all.stream().mapToLong(ObjectSummary::size).sum();
        assertThat(catalog().buckets().usage(bucket))
                .isEqualTo(new BucketUsage(all.size(), used, BucketRules.NONE.after(new RuleChange.SetQuota(quota))));
        if (quota.isPresent()) {
            assertThat(used).isLessThanOrEqualTo(quota.getAsLong());
            String key = someKey() + "-filling-" + machine.now();
            put(key, randomBytes((int) (quota.getAsLong() - used))).run();
            assertThat(attempt(() -> put(someKey() + "-beyond", randomBytes(1)).run()))
                    .isFalse();
            model.write(key, Optional.empty(), () -> delete(key));
        }
    }

    /** Says whether it has succeeded. */
    private boolean attempt(Runnable work) {
        try {
            work.run();
            return true;
        } catch (StorageException | Machine.Halted failure) {
            machine.chronicle.note("a request has failed: " + failure.getMessage());
        } catch (RefusedException refused) {
            if (quota.isEmpty() || refused.refusal() != Refusal.QUOTA_EXCEEDED) {
                throw refused;
            }
        }
        return false;
    }

    private SplittingTenants tenants() {
        return (SplittingTenants) store.server().tenants;
    }

    private Catalog catalog() {
        return tenants().client.catalog();
    }

    private ObjectName name(String key) {
        return new ObjectName(bucket, key);
    }

    private String someKey() {
        return "key" + machine.random.nextInt(KEYS);
    }

    private Bytes someBytes() {
        if (stock != null && machine.oneIn(8)) {
            return stock.slice(machine.random.nextInt(2 * SHARED_BYTES), SHARED_BYTES);
        }
        return randomBytes(stock == null && machine.oneIn(12) ? SHARED_BYTES : machine.random.nextInt(3000));
    }

    private Bytes randomBytes(int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(machine.random.nextLong()).nextBytes(bytes);
        return Bytes.wrap(bytes);
    }
}

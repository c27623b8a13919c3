package io.octavo.cluster.simulation;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.keyed.OriginRequests;
import io.octavo.cluster.migration.MigrationRequests;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Arrival;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Version;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.version.Origin;
import io.octavo.storage.async.Futures;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A bucket whose template's objects arrive, late and repeatedly, while it is written and the mishaps strike. What was
 * acknowledged must never give way to the template. It is cloned meanwhile, and the clone must outlive it.
 */
final class MigratingBucket extends SimulatedBucket {
    private static final BucketId BUCKET = new BucketId(2);
    private static final BucketId CLONE = new BucketId(3);
    private static final Origin TEMPLATE = new Origin(1, false);
    private static final Origin CLONING = new Origin(1, true);
    private static final int KEYS = 6;
    private static final int SIZE = 3000;

    private final Set<Integer> tried = new HashSet<>();
    private final Set<Integer> acknowledged = new HashSet<>();
    private final Map<Integer, String> cloned = new TreeMap<>();
    private @Nullable Server life;
    private boolean begun;

    MigratingBucket(Store store) {
        super(store);
    }

    @Override
    void act() {
        if (!store.isUp()) {
            return;
        }
        noteLife();
        if (!begun) {
            start(this::begin);
            return;
        }
        int key = machine.random.nextInt(KEYS);
        start(() -> adopt(key));
        start(() -> machine.oneIn(2) ? write(key) : share(machine.random.nextInt(KEYS)));
    }

    @Override
    void settle() {
        noteLife();
        store.await("the migrating bucket is left alone", () -> underWay == 0);
        machine.await(begin());
        for (int key = 0; key < KEYS; key++) {
            machine.await(adopt(key));
            boolean isTemplates = etagOf(nameOf(BUCKET, key)).equals(Optional.of(Integer.toString(key)));
            if (isTemplates ? acknowledged.contains(key) : !tried.contains(key)) {
                throw machine.chronicle.violation(
                        isTemplates
                                ? "the template has undone a write of key " + key
                                : "the template's key " + key + " is lost",
                        null);
            }
            machine.await(share(key));
            machine.await(delete(nameOf(BUCKET, key), null));
        }
        machine.await(send(new MigrationRequests.Cancel(CLONE, 1)));
        store.runFor(Duration.ofSeconds(2));
        store.awaitHealth();
        for (int key = 0; key < KEYS; key++) {
            Optional<String> etag = etagOf(nameOf(CLONE, key));
            if (cloned.containsKey(key) && !etag.equals(Optional.of(cloned.get(key)))) {
                throw machine.chronicle.violation("the clone has lost key " + key, null);
            }
            machine.await(delete(nameOf(CLONE, key), null));
        }
    }

    private void noteLife() {
        if (!store.server().equals(life)) {
            life = store.server();
            underWay = 0;
        }
    }

    private CompletableFuture<?> begin() {
        return send(new MigrationRequests.Start(BUCKET, "bucket", new Source.Remote("template", Bytes.EMPTY, false)))
                .thenCompose(_ -> unless(
                        Refusal.CLONING,
                        send(new MigrationRequests.Start(CLONE, "clone", new Source.Local(BUCKET, "bucket")))))
                .thenRun(() -> begun = true);
    }

    private CompletableFuture<?> adopt(int key) {
        ObjectName name = nameOf(BUCKET, key);
        ObjectInfo version = new ObjectInfo(
                new Version(0, false, false),
                SIZE,
                Instant.EPOCH,
                new Digests(Integer.toString(key), null),
                ATTRIBUTES,
                null,
                0,
                null);
        return unless(
                Refusal.CONDITION_FAILED,
                commit(
                        name,
                        bytesOf(key, SIZE),
                        content -> new OriginRequests.Adopt(name, content, TEMPLATE, new Arrival(version, List.of()))));
    }

    private CompletableFuture<?> write(int key) {
        ObjectName name = nameOf(BUCKET, key);
        long seed = machine.random.nextLong(KEYS, Long.MAX_VALUE);
        tried.add(key);
        CompletableFuture<?> done = machine.oneIn(2)
                ? delete(name, null)
                : send(new ObjectRequests.Put(
                        name,
                        new NewContent.Small(bytesOf(seed, SIZE)),
                        ATTRIBUTES,
                        new Digests(Long.toString(seed), null),
                        Condition.NONE));
        return done.thenRun(() -> acknowledged.add(key));
    }

    private CompletableFuture<?> share(int key) {
        return unless(Refusal.IN_TEMPLATE, send(new ObjectRequests.Open(nameOf(BUCKET, key), null)))
                .thenCompose(found -> found == null || found.isEmpty() ? Futures.done() : share(key, found.get()));
    }

    private CompletableFuture<Void> share(int key, ObjectRequests.OpenObject source) {
        ObjectName name = nameOf(CLONE, key);
        Function<NewContent, CompletableFuture<ObjectInfo>> adopt = content ->
                send(new OriginRequests.Adopt(name, content, CLONING, new Arrival(source.info(), List.of())));
        CompletableFuture<ObjectInfo> shared = switch (source.content().slices().getFirst()) {
            case Slice.InMemory(Bytes bytes) -> adopt.apply(new NewContent.Small(bytes));
            case Slice.Stored stored ->
                send(new ContentRequests.Reserve(name))
                        .thenCompose(reservation -> adopt.apply(new NewContent.InBlobs(reservation, List.of(stored)))
                                .exceptionallyCompose(
                                        failure -> send(new ContentRequests.Abandon(reservation, List.of()))
                                                .thenCompose(_ -> failedFuture(failure))));
        };
        return unless(
                        Refusal.CONDITION_FAILED,
                        shared.thenAccept(
                                version -> cloned.put(key, version.digests().etag())))
                .whenComplete((_, _) -> release(source.content()));
    }

    /** Also checks the bytes. */
    private Optional<String> etagOf(ObjectName name) {
        return machine.await(send(new ObjectRequests.Open(name, null))).map(found -> {
            String etag = found.info().digests().etag();
            if (!machine.await(read(name, found.content())).equals(bytesOf(Long.parseLong(etag), SIZE))) {
                throw machine.chronicle.violation(name + " has wrong bytes", null);
            }
            return etag;
        });
    }

    /** Completes with null after that refusal. */
    private static <T> CompletableFuture<T> unless(Refusal expected, CompletableFuture<T> outcome) {
        return outcome.exceptionallyCompose(
                failure -> Futures.cause(failure) instanceof RefusedException refused && refused.refusal() == expected
                        ? completedFuture(null)
                        : failedFuture(failure));
    }

    private static ObjectName nameOf(BucketId bucket, int key) {
        return new ObjectName(bucket, "key" + key);
    }
}

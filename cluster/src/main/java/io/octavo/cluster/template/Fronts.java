package io.octavo.cluster.template;

import io.octavo.cluster.catalog.Adoptions;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.keyed.OriginRequests;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.MigrationRequests;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.version.Origin;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.StorageException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.LongConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the templates of buckets, and keeps the objects that clients ask for. Safe for any number of threads. */
public final class Fronts {
    private static final Logger LOG = LoggerFactory.getLogger(Fronts.class);
    private static final int BACKGROUND_KEEPS_MAX = 4;
    /** What does not fit is left to the migration. */
    private static final int WAITING_KEEPS_MAX = 256;

    private final TabletLink tablets;
    private final Catalog catalog;
    private final Adoptions own;
    private final Template.Dialer dialer;
    private final Scheduler scheduler;
    private final Map<ObjectName, CompletableFuture<Void>> underWay = new ConcurrentHashMap<>();
    private final Set<ObjectName> wanted = ConcurrentHashMap.newKeySet();
    private final Semaphore turns = new Semaphore(BACKGROUND_KEEPS_MAX, true);

    /** The catalog is the plain one, which knows nothing of templates. */
    public Fronts(TabletLink tablets, Catalog catalog, Adoptions own, Template.Dialer dialer, Scheduler scheduler) {
        this.tablets = tablets;
        this.catalog = catalog;
        this.own = own;
        this.dialer = dialer;
        this.scheduler = scheduler;
    }

    /** The catalog as clients see it, with each template's objects in its bucket. */
    public Catalog merged() {
        return new Catalog(
                catalog.accessKeys(),
                catalog.users(),
                catalog.masterKeys(),
                new FrontedBuckets(catalog.buckets(), this),
                new FrontedObjects(catalog.objects(), this),
                catalog.uploads());
    }

    public Front of(Bucket bucket, Origin origin, Source.Remote source) {
        return new Front(bucket, origin, dialer.dial(catalog, bucket, source), tablets, catalog.objects(), own);
    }

    /** Empty if the bucket has no template, and then all its tablets know that. */
    Optional<Front> find(BucketId id) {
        Migration migration = tablets.call(new MigrationRequests.Read(id)).orElse(null);
        if (migration == null || !migration.isRunning() || !(migration.source() instanceof Source.Remote remote)) {
            catalog.buckets().rules(id);
            return Optional.empty();
        }
        Bucket bucket = catalog.buckets()
                .find(migration.name())
                .filter(found -> found.id().equals(id))
                .orElseThrow(() -> new RefusedException(Refusal.NO_SUCH_BUCKET));
        return Optional.of(of(bucket, migration.origin(), remote));
    }

    /**
     * Gives a tablet what it lacks to decide a change.
     *
     * @param whole whether that is the object itself, since its ETag has not been enough
     */
    void consult(ObjectName name, boolean whole) {
        find(name.bucket()).ifPresent(front -> {
            Optional<Template.Original> original = front.template().find(name.key());
            if (whole && original.isPresent()) {
                keep(front, name.key(), original.get(), _ -> {});
            } else {
                String etag =
                        original.map(found -> found.info().digests().etag()).orElse(null);
                tablets.call(new OriginRequests.Note(name, front.origin(), etag));
            }
        });
    }

    /** As {@link Front#keep}, but those who want the same object at once share one transfer and its outcome. */
    public void keep(Front front, String key, Template.Original original, LongConsumer onBytes) {
        CompletableFuture<Void> mine = new CompletableFuture<>();
        CompletableFuture<Void> other = underWay.putIfAbsent(front.name(key), mine);
        if (other != null) {
            scheduler.await(other);
            return;
        }
        try {
            front.keep(key, original, onBytes);
        } catch (RuntimeException failure) {
            mine.completeExceptionally(failure);
            throw failure;
        } finally {
            underWay.remove(front.name(key));
            mine.complete(null);
        }
    }

    /** Keeps an object in the background, unless too many are waiting for that. */
    void keepSoon(Front front, String key) {
        ObjectName name = front.name(key);
        if (wanted.size() < WAITING_KEEPS_MAX && wanted.add(name)) {
            scheduler.execute(() -> {
                turns.acquireUninterruptibly();
                try {
                    if (front.isOpen(key)) {
                        front.template().find(key).ifPresent(original -> keep(front, key, original, _ -> {}));
                    }
                } catch (StorageException | RefusedException failure) {
                    LOG.debug("An object is left to the migration", failure);
                } finally {
                    turns.release();
                    wanted.remove(name);
                }
            });
        }
    }
}

package io.octavo.cluster.filling;

import io.octavo.cluster.catalog.Adoptions;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.keyed.OriginRequests;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.MigrationRequests;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.template.Fronts;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;

/**
 * Takes any migration one step on, and notes in its row how far it has come or what holds it up.
 *
 * @param catalog as clients see it
 * @param keysAStep how many objects or versions a step copies at most
 */
public record MigrationSteps(TabletLink tablets, Catalog catalog, Adoptions adoptions, Fronts fronts, int keysAStep) {
    public static final int KEYS_A_STEP = 500;
    /** Far longer than the request that names a clone can be on its way. */
    private static final Duration NAMING_WAIT_MAX = Duration.ofMinutes(10);

    /** Returns the migration as the step has left it. */
    public Migration take(Migration migration, Crew crew) {
        Migration next;
        try {
            next = migration.isRunning() ? fill(migration, crew) : clear(migration);
        } catch (StorageException | RefusedException failure) {
            if (!crew.onDuty().getAsBoolean()) {
                return migration;
            }
            String reason = explain(failure);
            if (!reason.equals(migration.problem())) {
                tablets.call(new MigrationRequests.Proceed(migration, migration.heldUp(reason)));
            }
            throw new StorageException(Fault.UNAVAILABLE, reason, failure);
        }
        tablets.call(new MigrationRequests.Proceed(migration, next));
        return next;
    }

    private Migration fill(Migration migration, Crew crew) {
        Bucket bucket = catalog.buckets()
                .find(migration.name())
                .filter(found -> found.id().equals(migration.bucket()))
                .orElse(null);
        if (bucket == null) {
            if (crew.scheduler().instant().isAfter(migration.began().plus(NAMING_WAIT_MAX))) {
                new Migrations(tablets, catalog.buckets()).abandon(migration);
            }
            return migration;
        }
        // Until every tablet has the rule, one of them could take a key for settled.
        catalog.buckets().rules(bucket.id());
        return switch (migration.source()) {
            case Source.Remote remote ->
                new TemplateCopy(fronts, fronts.of(bucket, migration.origin(), remote), crew)
                        .step(migration, keysAStep);
            case Source.Local local ->
                new CloneCopy(tablets, catalog, adoptions, bucket, local.bucket(), crew).step(migration, keysAStep);
        };
    }

    private Migration clear(Migration migration) {
        Bytes from = migration.clearFrom();
        if (from == null) {
            return migration;
        }
        try {
            catalog.buckets().rules(migration.bucket());
        } catch (RefusedException _) {
            // The bucket has been deleted, which has taken the rule to every tablet as well.
        }
        return migration.clearedTo(tablets.call(new OriginRequests.Clear(from)).orElse(null));
    }

    private static String explain(RuntimeException failure) {
        return failure instanceof RefusedException refused && refused.refusal() == Refusal.QUOTA_EXCEEDED
                ? "the bucket's quota is used up"
                : String.valueOf(failure.getMessage());
    }
}

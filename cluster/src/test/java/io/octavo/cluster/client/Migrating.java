package io.octavo.cluster.client;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.filling.Crew;
import io.octavo.cluster.filling.MigrationSteps;
import io.octavo.cluster.filling.Migrations;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.version.Deletion;
import io.octavo.storage.async.Futures;
import io.octavo.storage.bytes.Bytes;
import java.util.List;

/** What the tests of templates and clones do with a rig. A migration moves only when they say so. */
record Migrating(CatalogRig rig) {
    static final Source.Remote TEMPLATE = new Source.Remote("memory", Bytes.utf8("key"), false);

    Migrations migrations() {
        return new Migrations(rig.tablets.link(), rig.buckets());
    }

    Bucket bucket() {
        return rig.buckets().find("bucket").orElseThrow();
    }

    void setTemplate() {
        setTemplate(bucket());
    }

    void setTemplate(Bucket bucket) {
        migrations().setTemplate(bucket, TEMPLATE, false);
    }

    Migration of(BucketId bucket) {
        return migrations().find(bucket).orElseThrow();
    }

    Migration step(BucketId bucket, int keys) {
        return take(of(bucket), keys);
    }

    Migration take(Migration migration, int keys) {
        Crew crew = new Crew(rig.scheduler, () -> true, new Progress(rig.scheduler, Progress.Unit.BYTES));
        return steps(keys).take(migration, crew);
    }

    MigrationSteps steps(int keys) {
        return new MigrationSteps(rig.tablets.link(), rig.catalog, rig.client.adoptions(), rig.fronts, keys);
    }

    /** Steps until nothing is left to do, and expects that to be success. */
    void finish(BucketId bucket) {
        Migration migration = of(bucket);
        for (int steps = 0; steps < 200 && (migration.isRunning() || migration.clearFrom() != null); steps++) {
            migration = step(bucket, 40);
        }
        assertThat(migration.stage()).isEqualTo(Migration.Stage.DONE);
        assertThat(migration.clearFrom()).isNull();
    }

    /** Of all tablets. */
    long rowsOf(char table) {
        Bytes prefix = RowFormat.key(table).finish();
        return rig.tablets.link().objectTablets().stream()
                .mapToLong(id -> Futures.await(rig.tablets.deliver(
                        id,
                        new Target.Named(id),
                        contents -> completedFuture(contents.tablet().read(rows -> RowFormat.count(rows, prefix))))))
                .sum();
    }

    List<ObjectSummary> versions(BucketId bucket) {
        return rig.objects()
                .listVersions(bucket, new ListQuery("", "", "", 1000), null)
                .entries();
    }

    Bytes read(BucketId bucket, String key, VersionId version) {
        try (Download download =
                rig.objects().open(new ObjectName(bucket, key), version).orElseThrow()) {
            return CatalogRig.read(download, 0, download.info().size());
        }
    }

    void empty(BucketId bucket) {
        List<Deletion> all = versions(bucket).stream()
                .map(version -> new Deletion(version.key(), version.version().id(), Condition.NONE, false, UserId.ROOT))
                .toList();
        assertThat(rig.objects().delete(bucket, all)).allMatch(Deletion.Done.class::isInstance);
    }

    static void assertRefused(Refusal refusal, Runnable request) {
        assertThatThrownBy(request::run)
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.refusal()).isEqualTo(refusal));
    }
}

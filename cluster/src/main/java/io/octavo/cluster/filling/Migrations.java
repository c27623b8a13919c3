package io.octavo.cluster.filling;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.decree.Decrees;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.MigrationRequests;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.request.BucketRequests;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.version.BucketRules;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What an administrator does with migrations. */
public record Migrations(TabletLink tablets, Buckets buckets) {
    /** A policy names its bucket, a lifecycle would delete from the clone, and an ACL may rest on a policy's denials. */
    private static final Set<BucketSetting> LEFT_BEHIND =
            EnumSet.of(BucketSetting.POLICY, BucketSetting.LIFECYCLE, BucketSetting.ACL);

    public Optional<Migration> find(BucketId bucket) {
        return tablets.call(new MigrationRequests.Read(bucket));
    }

    /** Empty if the source has been deleted. */
    public Optional<BucketUsage> sizeOf(Source.Local source) {
        try {
            return Optional.of(buckets.usage(source.bucket()));
        } catch (RefusedException _) {
            return Optional.empty();
        }
    }

    /** Every request that begins after this has returned sees the template. See {@link MigrationRequests.Start}. */
    public void setTemplate(Bucket bucket, Source.Remote template, boolean again) {
        tablets.call(new MigrationRequests.Start(bucket.id(), bucket.name(), template, again));
        buckets.rules(bucket.id());
    }

    /** What has arrived stays. */
    public void cancel(Migration migration) {
        tablets.call(new MigrationRequests.Cancel(migration.bucket(), migration.epoch()));
        buckets.rules(migration.bucket());
    }

    /**
     * Makes a bucket that serves once it has been filled from the source. Refuses with {@code BUCKET_EXISTS}, and with
     * {@code IN_TEMPLATE} or {@code CLONING} if the source is being filled itself.
     */
    public Bucket beginClone(Bucket source, String name) {
        BucketRules rules = buckets.rules(source.id());
        if (rules.origin() != null) {
            throw new RefusedException(rules.origin().cloning() ? Refusal.CLONING : Refusal.IN_TEMPLATE);
        }
        if (buckets.find(name).isPresent()) {
            throw new RefusedException(Refusal.BUCKET_EXISTS);
        }
        Map<BucketSetting, Bytes> settings = new HashMap<>(source.settings());
        settings.keySet().removeAll(LEFT_BEHIND);
        // The migration comes before the name, so that no crash can leave an empty bucket that passes for the clone.
        BucketId id = tablets.call(new BucketRequests.TakeId());
        if (settings.containsKey(BucketSetting.VERIFIED)) {
            buckets.change(id, new RuleChange.SetVerified(true));
        }
        Migration migration =
                tablets.call(new MigrationRequests.Start(id, name, new Source.Local(source.id(), source.name())));
        buckets.rules(id);
        try {
            return tablets.call(
                    new BucketRequests.Create(name, source.owner(), source.location(), Map.copyOf(settings), id));
        } catch (RefusedException refused) {
            abandon(migration);
            throw refused;
        }
    }

    /** For a clone that never got its name. */
    void abandon(Migration migration) {
        cancel(migration);
        new Decrees(tablets).delete(migration.bucket(), migration.name());
    }
}

package io.octavo.cluster.client;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.chunk.IndexPoints;
import io.octavo.cluster.decree.Decrees;
import io.octavo.cluster.keyed.BackfillRequests;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Savings;
import io.octavo.cluster.request.BucketRequests;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.version.BucketRules;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Buckets, named in the system tablet and ruled in the tablets of their objects. */
record BucketClient(TabletLink tablets) implements Buckets {
    @Override
    public Bucket create(
            String name, UserId owner, String location, Map<BucketSetting, Bytes> settings, boolean locking) {
        BucketId id = null;
        if (locking) {
            if (find(name).isPresent()) {
                throw new RefusedException(Refusal.BUCKET_EXISTS);
            }
            // The rules come before the name, so that no crash can leave the bucket without them.
            id = tablets.call(new BucketRequests.TakeId());
            change(id, new RuleChange.SetVersioning(true));
            change(id, new RuleChange.EnableLock(null));
        }
        return tablets.call(new BucketRequests.Create(name, owner, location, settings, id));
    }

    @Override
    public Optional<Bucket> find(String name) {
        return tablets.call(new BucketRequests.Find(name));
    }

    @Override
    public List<Bucket> list() {
        return tablets.call(new BucketRequests.ListAll());
    }

    @Override
    public void configure(Bucket bucket, BucketSetting setting, @Nullable Bytes document) {
        tablets.call(new BucketRequests.Configure(bucket.name(), bucket.id(), setting, document));
    }

    @Override
    public BucketRules rules(BucketId bucket) {
        return new Decrees(tablets).rules(bucket);
    }

    @Override
    public BucketUsage usage(BucketId bucket) {
        return new Decrees(tablets).usage(bucket);
    }

    /** The index counts the bytes of its uses as versions. Whatever the bucket holds beyond those is stored as it is. */
    @Override
    public Savings savings(BucketId bucket) {
        long logical = usage(bucket).bytes();
        BucketUsage index = usage(IndexPoints.indexOf(bucket));
        return new Savings(logical, index.bytes() + Math.max(0, logical - index.versions()));
    }

    @Override
    public void change(BucketId bucket, RuleChange rule) {
        new Decrees(tablets).change(bucket, rule);
    }

    /**
     * The rule binds every commit. The setting tells gateways to hash on the way, and stands only while the rule does and
     * a backfill has been begun, so a call that is cut short promises nothing.
     */
    @Override
    public void setVerified(Bucket bucket, boolean verified) {
        if (verified) {
            change(bucket.id(), new RuleChange.SetVerified(true));
            tablets.call(new BackfillRequests.Begin(bucket.id()));
            configure(bucket, BucketSetting.VERIFIED, Bytes.EMPTY);
        } else {
            configure(bucket, BucketSetting.VERIFIED, null);
            change(bucket.id(), new RuleChange.SetVerified(false));
        }
    }

    @Override
    public void delete(Bucket bucket) {
        new Decrees(tablets).delete(bucket.id(), bucket.name());
    }
}

package io.octavo.cluster.template;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.migration.MigrationRequests;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Savings;
import io.octavo.cluster.version.BucketRules;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Buckets, of which one with a template can be deleted only when the template has nothing left to show in it. */
record FrontedBuckets(Buckets own, Fronts fronts) implements Buckets {
    @Override
    public void delete(Bucket bucket) {
        try {
            own.delete(bucket);
        } catch (RefusedException refused) {
            if (refused.refusal() != Refusal.IN_TEMPLATE) {
                throw refused;
            }
            fronts.find(bucket.id()).ifPresent(FrontedBuckets::detachIfEmpty);
            own.delete(bucket);
        }
    }

    /** A slot never opens again, so the template will never show anything more. */
    private static void detachIfEmpty(Front front) {
        Listing<ObjectSummary> any = new MergedListing(front, new ListQuery("", "", "", 1), true, null).page();
        if (!any.entries().isEmpty() || any.nextAfter() != null) {
            throw new RefusedException(Refusal.BUCKET_NOT_EMPTY);
        }
        front.tablets()
                .call(new MigrationRequests.Cancel(
                        front.bucket().id(), front.origin().epoch()));
    }

    @Override
    public Bucket create(
            String name, UserId owner, String location, Map<BucketSetting, Bytes> settings, boolean locking) {
        return own.create(name, owner, location, settings, locking);
    }

    @Override
    public Optional<Bucket> find(String name) {
        return own.find(name);
    }

    @Override
    public List<Bucket> list() {
        return own.list();
    }

    @Override
    public void configure(Bucket bucket, BucketSetting setting, @Nullable Bytes document) {
        own.configure(bucket, setting, document);
    }

    @Override
    public BucketRules rules(BucketId bucket) {
        return own.rules(bucket);
    }

    @Override
    public BucketUsage usage(BucketId bucket) {
        return own.usage(bucket);
    }

    @Override
    public Savings savings(BucketId bucket) {
        return own.savings(bucket);
    }

    @Override
    public void change(BucketId bucket, RuleChange rule) {
        own.change(bucket, rule);
    }

    @Override
    public void setVerified(Bucket bucket, boolean verified) {
        own.setVerified(bucket, verified);
    }
}

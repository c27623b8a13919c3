package io.octavo.cluster.catalog;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Savings;
import io.octavo.cluster.version.BucketRules;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The store's buckets. */
public interface Buckets {
    /**
     * Refuses with {@code BUCKET_EXISTS}.
     *
     * @param locking whether it has versioning and object lock from its first moment
     */
    Bucket create(String name, UserId owner, String location, Map<BucketSetting, Bytes> settings, boolean locking);

    /** Cheap enough for every request. */
    Optional<Bucket> find(String name);

    /** In order of name. */
    List<Bucket> list();

    /** Stores the document of a setting, or removes it if null. */
    void configure(Bucket bucket, BucketSetting setting, @Nullable Bytes document);

    /** Asks one tablet. */
    BucketRules rules(BucketId bucket);

    /** Asks every tablet of the bucket, one after the other. */
    BucketUsage usage(BucketId bucket);

    /** Asks every tablet of the bucket and of its chunk index. It lags while chunks are being released. */
    Savings savings(BucketId bucket);

    /** Every write that commits after this has returned obeys the new rule. */
    void change(BucketId bucket, RuleChange rule);

    /** Says whether its objects get BLAKE3 trees. Those that it holds get them in the background; none loses its own. */
    void setVerified(Bucket bucket, boolean verified);

    /** Refuses with {@code BUCKET_NOT_EMPTY} while it holds a version. Unfinished uploads go with the bucket. */
    void delete(Bucket bucket);
}

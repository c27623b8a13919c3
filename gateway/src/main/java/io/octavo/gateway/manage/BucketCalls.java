package io.octavo.gateway.manage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.filling.Migrations;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Dedup;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.RuleChange;
import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.AdminRefusal;
import io.octavo.gateway.route.Target;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The admin calls about what S3 itself cannot set on a bucket. */
public final class BucketCalls {
    public static final AdminCall<Named, Summary> SHOW = new AdminCall<>("bucket/show", Named.class, Summary.class);
    public static final AdminCall<Quota, Summary> SET_QUOTA =
            new AdminCall<>("bucket/quota", Quota.class, Summary.class);

    public static final AdminCall<Verified, Summary> SET_VERIFIED =
            new AdminCall<>("bucket/verified", Verified.class, Summary.class);

    public static final AdminCall<Deduplicated, Summary> SET_DEDUP =
            new AdminCall<>("bucket/dedup", Deduplicated.class, Summary.class);

    static final Rule NAME =
            new Rule("A bucket's name", "[a-z0-9.-]{3,63}", "3 to 63 lower-case letters, digits, dots or hyphens");

    private final Buckets buckets;
    private final Migrations migrations;

    /** A bucket. */
    public record Named(String bucket) {}

    /** Sets the quota, or with null lifts it. */
    public record Quota(String bucket, @Nullable Long bytes) {}

    /** Switches verified streaming on or off. */
    public record Verified(String bucket, @Nullable Boolean verified) {}

    /** Switches deduplication on or off. */
    public record Deduplicated(String bucket, @Nullable Boolean dedup) {}

    /**
     * What a bucket holds: all its versions and delete markers, and the bytes of those and of unfinished uploads.
     *
     * @param storedBytes the same bytes with each chunk counted once; null if it has never been deduplicated
     */
    public record Summary(
            String bucket,
            String owner,
            long versions,
            long bytes,
            @Nullable Long quotaBytes,
            boolean verified,
            boolean dedup,
            @Nullable Long storedBytes,
            @Nullable MigrationReport migration) {}

    public BucketCalls(Buckets buckets, Migrations migrations) {
        this.migrations = migrations;
        this.buckets = buckets;
    }

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(
                SHOW.to(request -> on(request.bucket(), _ -> {})),
                SET_QUOTA.to(this::setQuota),
                SET_DEDUP.to(this::setDedup),
                SET_VERIFIED.to(this::setVerified));
    }

    private Summary setQuota(Quota request) {
        Long bytes = request.bytes();
        if (bytes != null && bytes < 0) {
            throw new AdminRefusal(400, "A quota cannot be negative");
        }
        RuleChange change = new RuleChange.SetQuota(bytes == null ? OptionalLong.empty() : OptionalLong.of(bytes));
        return on(request.bucket(), bucket -> buckets.change(bucket.id(), change));
    }

    private Summary setVerified(Verified request) {
        Boolean verified = request.verified();
        if (verified == null) {
            throw new AdminRefusal(400, "'verified' must be true or false");
        }
        return on(request.bucket(), bucket -> buckets.setVerified(bucket, verified));
    }

    private Summary setDedup(Deduplicated request) {
        Boolean on = request.dedup();
        if (on == null) {
            throw new AdminRefusal(400, "'dedup' must be true or false");
        }
        return on(
                request.bucket(),
                bucket -> buckets.configure(
                        bucket,
                        BucketSetting.DEDUP,
                        Dedup.of(bucket).switched(on).document()));
    }

    private Summary on(String name, Consumer<Bucket> action) {
        try {
            Bucket bucket = find(buckets, name);
            action.accept(bucket);
            BucketUsage usage = buckets.usage(bucket.id());
            OptionalLong quota = usage.rules().quota();
            Dedup dedup = Dedup.of(buckets.find(name).orElse(bucket));
            return new Summary(
                    name,
                    bucket.owner().value(),
                    usage.versions(),
                    usage.bytes(),
                    quota.isPresent() ? quota.getAsLong() : null,
                    usage.rules().verified(),
                    dedup == Dedup.ON,
                    dedup == Dedup.NEVER ? null : buckets.savings(bucket.id()).storedBytes(),
                    MigrationReport.find(migrations, bucket).orElse(null));
        } catch (RefusedException _) {
            throw absent(name);
        }
    }

    static Bucket find(Buckets buckets, String name) {
        return buckets.find(NAME.check(name)).orElseThrow(() -> absent(name));
    }

    static String key(@Nullable String key) {
        if (key == null || key.isEmpty() || !UTF_8.newEncoder().canEncode(key)) {
            throw new AdminRefusal(400, "An object's key must be 1 to 1,024 bytes of UTF-8");
        }
        Target.checkKeyLength(key);
        return key;
    }

    private static AdminRefusal absent(String name) {
        return new AdminRefusal(404, "There is no bucket " + name);
    }
}

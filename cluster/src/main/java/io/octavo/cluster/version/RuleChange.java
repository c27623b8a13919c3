package io.octavo.cluster.version;

import io.octavo.cluster.lock.DefaultRetention;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A change of one of the {@link BucketRules}. Making it twice is the same as making it once. */
public sealed interface RuleChange {
    /** Enables versioning, or suspends it. */
    record SetVersioning(boolean enabled) implements RuleChange {}

    /** Enables object lock for good, and replaces the default retention. */
    record EnableLock(@Nullable DefaultRetention defaultRetention) implements RuleChange {}

    /** Sets the quota, or lifts it. What the bucket holds already stays. */
    record SetQuota(OptionalLong bytes) implements RuleChange {}

    /** Says whether new versions get a BLAKE3 tree. */
    record SetVerified(boolean verified) implements RuleChange {}

    /** Says where the bucket is being filled from, or that it is not. Only a migration does this. */
    record SetOrigin(@Nullable Origin origin) implements RuleChange {}
}

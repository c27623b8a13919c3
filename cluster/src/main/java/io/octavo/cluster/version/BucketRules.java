package io.octavo.cluster.version;

import io.octavo.cluster.lock.DefaultRetention;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a bucket that its writes obey. They are kept with its objects, so each commit sees the rules that
 * hold at that moment, however long ago its request began.
 *
 * @param quota the most bytes that all versions and upload parts may have together
 */
public record BucketRules(
        Versioning versioning,
        boolean lockEnabled,
        @Nullable DefaultRetention defaultRetention,
        OptionalLong quota) {
    public static final BucketRules NONE = new BucketRules(Versioning.NEVER_ENABLED, false, null, OptionalLong.empty());

    /** Whether a write keeps the version before it. */
    public enum Versioning {
        NEVER_ENABLED,
        ENABLED,
        SUSPENDED
    }

    public static BucketRules decode(Decoder in) {
        Boolean enabled = in.optional(Decoder::flag);
        return new BucketRules(
                enabled == null ? Versioning.NEVER_ENABLED : enabled ? Versioning.ENABLED : Versioning.SUSPENDED,
                in.flag(),
                in.optional(DefaultRetention::decode),
                in.flag() ? OptionalLong.of(in.varint()) : OptionalLong.empty());
    }

    public void encode(Encoder out) {
        out.optional(hasHistory() ? versioning : null, (state, item) -> item.flag(state == Versioning.ENABLED));
        out.flag(lockEnabled)
                .optional(defaultRetention, DefaultRetention::encode)
                .flag(quota.isPresent());
        quota.ifPresent(out::varint);
    }

    /** Whether a key may have more than one version. */
    public boolean hasHistory() {
        return versioning != Versioning.NEVER_ENABLED;
    }

    /** Refuses with {@code LOCK_NEEDS_VERSIONING}. Nothing switches object lock off. */
    public BucketRules after(RuleChange change) {
        BucketRules next = switch (change) {
            case RuleChange.SetVersioning(boolean enabled) ->
                new BucketRules(
                        enabled ? Versioning.ENABLED : Versioning.SUSPENDED, lockEnabled, defaultRetention, quota);
            case RuleChange.EnableLock enable -> new BucketRules(versioning, true, enable.defaultRetention(), quota);
            case RuleChange.SetQuota(OptionalLong bytes) ->
                new BucketRules(versioning, lockEnabled, defaultRetention, bytes);
        };
        if (next.lockEnabled && next.versioning != Versioning.ENABLED) {
            throw new RefusedException(Refusal.LOCK_NEEDS_VERSIONING);
        }
        return next;
    }
}

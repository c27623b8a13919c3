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
 * @param verified whether each new version gets a BLAKE3 tree
 * @param origin null unless the bucket is being filled from elsewhere
 */
public record BucketRules(
        Versioning versioning,
        boolean lockEnabled,
        @Nullable DefaultRetention defaultRetention,
        OptionalLong quota,
        boolean verified,
        @Nullable Origin origin) {
    private static final int LOCK_ENABLED = 1;
    private static final int VERIFIED = 2;
    private static final int HAS_ORIGIN = 8;
    public static final BucketRules NONE =
            new BucketRules(Versioning.NEVER_ENABLED, false, null, OptionalLong.empty(), false, null);

    /** Whether a write keeps the version before it. */
    public enum Versioning {
        NEVER_ENABLED,
        ENABLED,
        SUSPENDED
    }

    public static BucketRules decode(Decoder in) {
        Boolean enabled = in.optional(Decoder::flag);
        int switches = in.u8();
        return new BucketRules(
                enabled == null ? Versioning.NEVER_ENABLED : enabled ? Versioning.ENABLED : Versioning.SUSPENDED,
                (switches & LOCK_ENABLED) != 0,
                in.optional(DefaultRetention::decode),
                in.flag() ? OptionalLong.of(in.varint()) : OptionalLong.empty(),
                (switches & VERIFIED) != 0,
                (switches & HAS_ORIGIN) == 0 ? null : Origin.decode(in));
    }

    public void encode(Encoder out) {
        out.optional(hasHistory() ? versioning : null, (state, item) -> item.flag(state == Versioning.ENABLED));
        out.u8((lockEnabled ? LOCK_ENABLED : 0) | (verified ? VERIFIED : 0) | (origin == null ? 0 : HAS_ORIGIN))
                .optional(defaultRetention, DefaultRetention::encode)
                .flag(quota.isPresent());
        quota.ifPresent(out::varint);
        if (origin != null) {
            origin.encode(out);
        }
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
                        enabled ? Versioning.ENABLED : Versioning.SUSPENDED,
                        lockEnabled,
                        defaultRetention,
                        quota,
                        verified,
                        origin);
            case RuleChange.EnableLock enable ->
                new BucketRules(versioning, true, enable.defaultRetention(), quota, verified, origin);
            case RuleChange.SetQuota(OptionalLong bytes) ->
                new BucketRules(versioning, lockEnabled, defaultRetention, bytes, verified, origin);
            case RuleChange.SetVerified(boolean on) ->
                new BucketRules(versioning, lockEnabled, defaultRetention, quota, on, origin);
            case RuleChange.SetOrigin set ->
                new BucketRules(versioning, lockEnabled, defaultRetention, quota, verified, set.origin());
        };
        if (next.lockEnabled && next.versioning != Versioning.ENABLED) {
            throw new RefusedException(Refusal.LOCK_NEEDS_VERSIONING);
        }
        return next;
    }
}

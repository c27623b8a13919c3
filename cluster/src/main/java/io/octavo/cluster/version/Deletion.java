package io.octavo.cluster.version;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.Version;
import io.octavo.cluster.model.VersionId;
import org.jspecify.annotations.Nullable;

/**
 * Asks to delete from a key.
 *
 * @param version the one to remove for good; null to delete the object, which under versioning adds a delete marker
 * @param caller who will own that marker
 */
public record Deletion(
        String key, @Nullable VersionId version, Condition condition, boolean bypassGovernance, UserId caller) {
    /** What came of a deletion. */
    public sealed interface Outcome {}

    /**
     * It succeeded.
     *
     * @param version the delete marker that was added or the version that was removed; null if there was neither
     */
    public record Done(@Nullable Version version) implements Outcome {}

    /** It changed nothing. */
    public record Refused(Refusal refusal) implements Outcome {}
}

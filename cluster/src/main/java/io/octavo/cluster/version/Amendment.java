package io.octavo.cluster.version;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.lock.Retention;
import io.octavo.cluster.model.Attributes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A change of a version that leaves its bytes and its time alone. */
public sealed interface Amendment {
    /** Whether it can make the version's row much longer. */
    default boolean mayGrow() {
        return switch (this) {
            case SetTags set -> !set.tags().isEmpty();
            case SetGrants set -> set.grants() != null;
            case SetRetention _, SetLegalHold _ -> false;
        };
    }
    /** Replaces the object tags. */
    record SetTags(List<Attributes.Field> tags) implements Amendment {}

    /** Replaces the access control list; null stands for the usual one. */
    record SetGrants(@Nullable List<Grant> grants) implements Amendment {}

    /** Replaces the retention, or removes it. Refused with {@code LOCKED} if that would loosen one that binds. */
    record SetRetention(@Nullable Retention retention, boolean bypassGovernance) implements Amendment {}

    /** Switches the legal hold on or off. */
    record SetLegalHold(Lock.LegalHold legalHold) implements Amendment {}
}

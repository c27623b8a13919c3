package io.octavo.cluster.hosting;

import io.octavo.storage.blob.TabletId;
import org.jspecify.annotations.Nullable;

/**
 * A tablet on its node, at one moment.
 *
 * @param generation 0 while none runs
 * @param outage why it is not serving, if it is not
 * @param failing whether that is more than a boot under way
 */
public record TabletReport(
        TabletId id,
        int generation,
        long tableBytes,
        long requestsASecond,
        @Nullable String outage,
        boolean failing) {}

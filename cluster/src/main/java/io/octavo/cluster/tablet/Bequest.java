package io.octavo.cluster.tablet;

import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.storage.table.Mutation;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * What a tablet that is split off begins with.
 *
 * @param manifest a checkpoint of its parent, whose blobs last only until the parent's next
 * @param first what makes those rows its own
 */
public record Bequest(Manifest manifest, List<Mutation> first) {
    /** Asks the parent. It may be asked again, by the next boot, for as long as the child has no history. */
    public interface Source extends Supplier<CompletableFuture<Bequest>> {}
}

package io.octavo.cluster.tablet;

import io.octavo.cluster.checkpoint.Checkpoint;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * What a tablet that is split off begins with. Its first seal names the checkpoint and carries the rest, so it is born
 * whole or not at all.
 *
 * @param table open, and equal to the checkpoint with the rest on top
 * @param checkpoint the last that this generation has stored; it shares no blob with the parent's
 */
public record Birth(Table table, Checkpoint checkpoint, List<Mutation> rest) {
    /** Gets it from the parent. Every boot asks again, for as long as the child has no history. */
    public interface Source {
        CompletableFuture<Birth> prepare(Tenure child, Path tableFolder, Path exportFolder);
    }
}

package io.octavo.cluster.hashing;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.keyed.TreeJob;
import io.octavo.storage.bytes.Bytes;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Where the bytes of a job come from. */
@FunctionalInterface
public interface JobReader {
    /** Passes on so many bytes from the job's frontier on. Completes with false if its version has gone. */
    CompletableFuture<Boolean> read(TreeJob job, long length, Consumer<Bytes> sink);

    /** Reads as a client would, and blocks its caller. */
    static JobReader of(StoredObjects objects) {
        return (job, length, sink) -> {
            try (Download download = objects.open(job.name(), job.version()).orElse(null)) {
                boolean isThere = download != null && job.isOf(download.info());
                if (isThere) {
                    requireNonNull(download).read(job.frontier().done(), length, sink);
                }
                return completedFuture(isThere);
            }
        };
    }
}

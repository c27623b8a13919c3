package io.octavo.cluster.checkpoint;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.storage.bytes.Bytes;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A manifest, and the blob that holds it.
 *
 * @param blob null only with {@link Manifest#NONE}
 */
public record Checkpoint(@Nullable BlobRef blob, Manifest manifest) {
    public static CompletableFuture<Checkpoint> load(BlobStore blobs, @Nullable BlobRef blob) {
        return blob == null
                ? completedFuture(new Checkpoint(null, Manifest.NONE))
                : blobs.get(blob, 0, blob.id().size())
                        .thenApply(slices -> new Checkpoint(blob, Manifest.decode(Bytes.concat(slices))));
    }

    /** Those that a later checkpoint does not need. */
    public Set<BlobRef> blobsNotIn(Checkpoint later) {
        Set<BlobRef> unneeded = new LinkedHashSet<>(blobs());
        later.blobs().forEach(unneeded::remove);
        return unneeded;
    }

    /** Every blob that the checkpoint needs. */
    public List<BlobRef> blobs() {
        Stream<BlobRef> sections = manifest.files().stream()
                .flatMap(file -> file.sections().stream())
                .map(Manifest.Section::blob);
        return Stream.concat(sections, Stream.ofNullable(blob)).toList();
    }
}

package io.octavo.cluster.client;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.ForwardingBlobs;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Marks;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Lets a test hold a put up, or fail it. */
record WatchedBlobs(BlobStore below, Function<BlobId, CompletableFuture<Void>> beforePut) implements ForwardingBlobs {
    @Override
    public CompletableFuture<Void> put(BlobRef blob, Bytes data) {
        return beforePut.apply(blob.id()).thenCompose(_ -> below.put(blob, data));
    }

    @Override
    public CompletableFuture<List<Bytes>> get(BlobRef blob, int offset, int length) {
        return below.get(blob, offset, length);
    }

    @Override
    public CompletableFuture<Optional<Bytes>> recover(BlobRef blob, Marks.Fence fence) {
        return below.recover(blob, fence);
    }
}

package io.octavo.cluster.node;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.ForwardingBlobs;
import io.octavo.storage.async.Futures;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Marks;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The blobs as clients use them: counted as load, and refused while the disks are full. */
record ClientBlobs(BlobStore below, Background background) implements ForwardingBlobs {
    @Override
    public CompletableFuture<Void> put(BlobRef blob, Bytes data) {
        background.noteClient();
        return Futures.attempt(() -> {
            below.requireRoom();
            return below.put(blob, data);
        });
    }

    @Override
    public CompletableFuture<List<Bytes>> get(BlobRef blob, int offset, int length) {
        background.noteClient();
        return below.get(blob, offset, length);
    }

    @Override
    public CompletableFuture<Optional<Bytes>> recover(BlobRef blob, Marks.Fence fence) {
        return below.recover(blob, fence);
    }
}

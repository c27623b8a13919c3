package io.octavo.cluster.group;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A {@link BlobStore} that has a say in the bytes of blobs, and leaves all else to the one below. */
public interface ForwardingBlobs extends BlobStore {
    BlobStore below();

    @Override
    default GroupId chooseGroup() {
        return below().chooseGroup();
    }

    @Override
    default long roomForClients() {
        return below().roomForClients();
    }

    @Override
    default boolean fits(GroupId group, int blobBytes) {
        return below().fits(group, blobBytes);
    }

    @Override
    default long roomForChanges(GroupId group) {
        return below().roomForChanges(group);
    }

    @Override
    default CompletableFuture<List<BlobId>> discover(GroupId group, Marks.Fence fence) {
        return below().discover(group, fence);
    }

    @Override
    default CompletableFuture<Void> raise(GroupId group, Marks.Barrier barrier) {
        return below().raise(group, barrier);
    }

    @Override
    default CompletableFuture<Void> delete(GroupId group, List<BlobId> blobs) {
        return below().delete(group, blobs);
    }
}

package io.octavo.cluster.healing;

import io.octavo.cluster.group.BlobRef;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.vdisk.GroupId;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A tablet as the judge of its blobs. Each answer comes from a generation that holds the lease. */
public interface BlobOwner {
    /**
     * The live blobs of the start of a range, up to but not including {@code end}, from one snapshot of committed state.
     *
     * @param lost those of them that have been noted as beyond repair
     */
    record Live(List<BlobRef> blobs, Set<BlobId> lost, BlobId end) {}

    /** The one that was running when this owner was found. */
    int generation();

    /** What a repair of a blob is checked against fences as. Only a journal has to keep former writers out. */
    default int writerOf(BlobId blob) {
        return blob.channel().equals(Channel.JOURNAL) ? generation() : Integer.MAX_VALUE;
    }

    /** A blob before this position that no later snapshot shows as live is garbage for good. */
    CompletableFuture<Position> barrier(Channel channel);

    /** The range lies within one channel. */
    CompletableFuture<Live> live(BlobId from, BlobId to);

    /**
     * Says that a blob cannot be decoded. Live data is durably noted as lost. A blob of the journal or a checkpoint is
     * written afresh from memory, and this fails until that has happened. Any other blob is no loss.
     */
    CompletableFuture<Void> reportLoss(BlobId blob);

    /** Withdraws the note of a loss, if there is one. */
    CompletableFuture<Void> reportWhole(BlobId blob);

    /** Whether a boot would need any entry that lies, or will be written, in this group. */
    CompletableFuture<Boolean> hasJournalIn(GroupId group);

    /** Hastens the day when the journal has left a group that has a successor. */
    CompletableFuture<Void> moveJournalFrom(GroupId group);
}

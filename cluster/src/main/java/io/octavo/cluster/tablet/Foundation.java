package io.octavo.cluster.tablet;

import io.octavo.cluster.group.BlobRef;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import java.util.List;

/**
 * The blobs that the next boot of a tablet would need: the latest checkpoint, and the acknowledged entries after it.
 *
 * @param journalBarrier no entry before this is needed, now or later
 * @param checkpointBarrier no blob of a checkpoint before this is needed, now or later, unless it is among the blobs
 */
public record Foundation(List<BlobRef> blobs, Position journalBarrier, Position checkpointBarrier) {
    public Position barrier(Channel channel) {
        return channel.equals(Channel.JOURNAL) ? journalBarrier : checkpointBarrier;
    }
}

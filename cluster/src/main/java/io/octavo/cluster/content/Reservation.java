package io.octavo.cluster.content;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;

/** A step of a tablet's data channel, set aside for the blobs of one upload. */
public record Reservation(TabletId tablet, Position position) {
    public BlobId blob(int number, int size) {
        return new BlobId(tablet, Channel.DATA, position, number, CrcMode.NONE, size, 0);
    }

    boolean covers(BlobId blob) {
        return blob.tablet().equals(tablet) && blob.position().equals(position);
    }
}

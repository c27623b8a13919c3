package io.octavo.cluster.content;

import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;

/** A step of a tablet's data channel, set aside for the blobs of one upload. */
public record Reservation(TabletId tablet, Position position) {}

package io.octavo.storage.vdisk;

import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import java.util.List;

/** A VDisk's fences and barriers: what a replacement must learn before it votes. */
public record Marks(List<Fence> fences, List<Barrier> barriers) {
    /** Writers of the tablet older than {@code generation} are refused. */
    public record Fence(TabletId tablet, int generation) {}

    /** The channel's blobs before {@code position} are dropped, and refused from then on. */
    public record Barrier(TabletId tablet, Channel channel, Position position) {}
}

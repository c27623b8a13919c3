package io.octavo.storage.blob;

import java.util.Objects;

/** One of a tablet's streams of blobs. */
public record Channel(int number) {
    public static final Channel JOURNAL = new Channel(0);
    public static final Channel CHECKPOINTS = new Channel(1);
    public static final Channel DATA = new Channel(2);

    public Channel {
        Objects.checkIndex(number, 256);
    }
}

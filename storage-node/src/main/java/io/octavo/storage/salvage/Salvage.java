package io.octavo.storage.salvage;

import io.octavo.storage.file.Medium;
import io.octavo.storage.label.DiskLabel;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** The disks in an image. For one thread. */
public final class Salvage {
    private final Image image;
    private final Map<Long, Remains> disks;
    private final long unreadableBytes;

    /**
     * Reads the whole image. The caller keeps the channel open for as long as it rebuilds disks.
     *
     * @param progress is told the share that has been read, from 0 to 1
     */
    public Salvage(SeekableByteChannel channel, DoubleConsumer progress) throws IOException {
        image = new Image(channel);
        disks = ImageScan.of(image, progress);
        unreadableBytes = image.unreadableBytes();
    }

    /** Refuses a medium that holds anything. It is worth asking before a long search. */
    public static void requireEmpty(Medium target) throws IOException {
        if (target.exists() && !target.list().isEmpty()) {
            throw new IOException(target + " is not empty");
        }
    }

    public List<FoundDisk> disks() {
        return disks.values().stream().map(Remains::summary).toList();
    }

    public long unreadableBytes() {
        return unreadableBytes;
    }

    /** Makes an empty medium the disk that was found, in doubt about everything that it lacks. */
    public Salvaged rebuild(FoundDisk disk, Medium target) throws IOException {
        Remains remains = disks.get(disk.incarnation());
        DiskLabel label = disk.label();
        if (remains == null || label == null) {
            throw new IOException("nothing in the image says which disk these blocks belong to");
        }
        requireEmpty(target);
        if (!target.lock()) {
            throw new IOException(target + " is in use");
        }
        try {
            if (!target.claim()) {
                throw new IOException(target + " is in use");
            }
            requireEmpty(target);
            return new Rebuild(image, remains, target).write(label);
        } finally {
            target.release();
        }
    }
}

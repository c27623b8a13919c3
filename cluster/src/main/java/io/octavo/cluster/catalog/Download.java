package io.octavo.cluster.catalog;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open object, for one thread. It stays readable until it is closed, whatever happens to its key. */
public interface Download extends AutoCloseable {
    /** Stored bytes that lie together in one blob or, without one, in the journal. */
    record Stretch(int length, @Nullable BlobRef blob) {}

    ObjectInfo info();

    /** The first stretches of the stored bytes from an offset on. */
    List<Stretch> stretches(long offset, int limit);

    /**
     * Passes a range of the stored bytes to the sink in order, reading a bounded way ahead. The sink may block, and may keep the slices but
     * not change them.
     */
    void read(long offset, long length, Consumer<Bytes> sink);

    @Override
    void close();
}

package io.octavo.cluster.catalog;

import io.octavo.cluster.model.ObjectInfo;
import io.octavo.storage.bytes.Bytes;
import java.util.function.Consumer;

/** An open object, for one thread. It stays readable until it is closed, whatever happens to its key. */
public interface Download extends AutoCloseable {
    ObjectInfo info();

    /**
     * Passes a range of the stored bytes to the sink in order, reading a bounded way ahead. The sink may block, and may keep the slices but
     * not change them.
     */
    void read(long offset, long length, Consumer<Bytes> sink);

    @Override
    void close();
}

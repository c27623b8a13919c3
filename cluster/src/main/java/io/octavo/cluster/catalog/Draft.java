package io.octavo.cluster.catalog;

import io.octavo.storage.bytes.Bytes;

/** Bytes on their way into the store, for one thread. Closing a draft that was not committed abandons them. */
public interface Draft extends AutoCloseable {
    /** Copies the bytes in. Blocks while earlier ones are still being written. */
    void write(Bytes bytes);

    /** Appends a range of an open object, sharing its blobs where that saves moving bytes. */
    void share(Download source, long offset, long length);

    long length();

    @Override
    void close();
}

package io.octavo.gateway.request;

import io.octavo.storage.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/** Bytes that are pulled a slice at a time, by one thread, which blocks until they arrive. */
@FunctionalInterface
public interface Body {
    /**
     * The next slice, which is valid only until the next call, or null at the end and ever after.
     *
     * @throws io.octavo.gateway.error.S3Exception if the connection breaks or the bytes are refused
     */
    @Nullable
    Bytes next();

    /** Asks for leave to keep this many bytes of the slices to come, valid until the request ends. It never waits. */
    default boolean mayKeep(int bytes) {
        return false;
    }
}

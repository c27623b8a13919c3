package io.octavo.gateway.fetch;

import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.util.Optional;

/** Where a download's bytes go, and its record. Writes come from many threads, and may be lost until they are synced. */
interface Destination {
    /** The latest record, if it and its bytes are still there. */
    Optional<ResumeRecord> record() throws IOException;

    /** Voids the record for good, and then drops the bytes. */
    void restart(long size) throws IOException;

    void write(long offset, Bytes bytes) throws IOException;

    void sync() throws IOException;

    /** Replaces the record in one step. */
    void save(ResumeRecord record) throws IOException;
}

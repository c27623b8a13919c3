package io.octavo.storage.disk;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.engine.Address;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Something that waits for the writer. */
sealed interface Change {
    /** What any change is taken to occupy besides its data, so that empty ones are bounded too. */
    int OVERHEAD_BYTES = 1024;

    CompletableFuture<Void> done();

    long bytes();

    /** Whether a later put to a journal may go first, because neither can affect the other. */
    boolean yieldsToJournal();

    record Put(Address address, BlobId part, Bytes data, int writerGeneration, CompletableFuture<Void> done)
            implements Change {
        @Override
        public long bytes() {
            return (long) OVERHEAD_BYTES + data.length();
        }

        @Override
        public boolean yieldsToJournal() {
            return !part.channel().equals(Channel.JOURNAL);
        }
    }

    record Delete(Address address, List<BlobId> parts, boolean yieldsToJournal, CompletableFuture<Void> done)
            implements Change {
        @Override
        public long bytes() {
            return OVERHEAD_BYTES + 128L * parts.size();
        }
    }

    /** Work that has the disk to itself. It is run a second time if it meets a damaged index. */
    record Task(Work work, boolean yieldsToJournal, CompletableFuture<Void> done) implements Change {
        @Override
        public long bytes() {
            return OVERHEAD_BYTES;
        }
    }

    interface Work {
        void run() throws IOException;
    }
}

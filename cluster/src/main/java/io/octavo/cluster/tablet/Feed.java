package io.octavo.cluster.tablet;

import io.octavo.cluster.journal.Entry;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.table.Mutation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * The mutations of a generation's acknowledged entries, kept for one reader. An entry is here before its changes are
 * answered. The tablet never waits for the reader: if that falls too far behind, the feed breaks.
 */
public final class Feed {
    private final long bytesMax;
    private final CompletableFuture<StorageException> generationEnded;
    private final Consumer<Feed> onClose;
    private List<Mutation> waiting = new ArrayList<>();
    private long waitingBytes;

    Feed(long bytesMax, CompletableFuture<StorageException> generationEnded, Consumer<Feed> onClose) {
        this.bytesMax = bytesMax;
        this.generationEnded = generationEnded;
        this.onClose = onClose;
    }

    /** Those of the entries since the last call, in order. Throws once the feed has broken or the generation ended. */
    public synchronized List<Mutation> take() {
        if (generationEnded.isDone()) {
            throw generationEnded.join();
        }
        if (waitingBytes > bytesMax) {
            throw new StorageException(Fault.UNAVAILABLE, "the table changes faster than it is copied");
        }
        List<Mutation> taken = waiting;
        waiting = new ArrayList<>();
        waitingBytes = 0;
        return taken;
    }

    public void close() {
        onClose.accept(this);
    }

    synchronized void add(List<Mutation> mutations) {
        waitingBytes += mutations.stream().mapToLong(Entry::encodedBytes).sum();
        if (waitingBytes > bytesMax) {
            waiting.clear();
        } else {
            waiting.addAll(mutations);
        }
    }
}

package io.octavo.storage.file;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Keeps a folder's most recently used files open, and closes none while it is in use. */
final class OpenFiles {
    private static final int IDLE_FILES_MAX = 64;

    private final Path folder;
    private final Map<String, Handle> handles = new LinkedHashMap<>(16, 0.75f, true);

    OpenFiles(Path folder) {
        this.folder = folder;
    }

    /** One open file. Closing it ends one use. */
    static final class Handle implements AutoCloseable {
        final FileChannel channel;

        /** Set from a write to the next sync, which reports a failed write-back reliably only on the same descriptor. */
        volatile boolean unsynced;

        /** Being in the table counts as a use. */
        private final AtomicInteger uses = new AtomicInteger(1);

        private Handle(FileChannel channel) {
            this.channel = channel;
        }

        @Override
        public void close() throws IOException {
            if (uses.decrementAndGet() == 0) {
                channel.close();
            }
        }
    }

    synchronized Handle use(String name) throws IOException {
        Handle handle = handles.get(name);
        if (handle != null && !handle.channel.isOpen() && handle.unsynced) {
            throw new ClosedChannelException();
        }
        // An interrupt closes a channel for all of its users.
        if (handle == null || !handle.channel.isOpen()) {
            closeIdle();
            handle = new Handle(
                    FileChannel.open(folder.resolve(name), StandardOpenOption.READ, StandardOpenOption.WRITE));
            handles.put(name, handle);
        }
        handle.uses.incrementAndGet();
        return handle;
    }

    /** Closes the file once its present uses end. */
    void forget(String name) throws IOException {
        Handle handle = remove(name);
        if (handle != null) {
            handle.close();
        }
    }

    synchronized void forgetAll() throws IOException {
        for (String name : List.copyOf(handles.keySet())) {
            forget(name);
        }
    }

    private synchronized @Nullable Handle remove(String name) {
        return handles.remove(name);
    }

    private void closeIdle() throws IOException {
        Iterator<Handle> eldestFirst = handles.values().iterator();
        while (handles.size() >= IDLE_FILES_MAX && eldestFirst.hasNext()) {
            Handle handle = eldestFirst.next();
            if (handle.uses.get() == 1 && !handle.unsynced) {
                eldestFirst.remove();
                handle.close();
            }
        }
    }
}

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
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Keeps a folder's most recently used files open, and closes none while it is in use. */
final class OpenFiles {
    private static final int IDLE_FILES_MAX = 64;

    private final Path folder;
    private final Lock lock = new ReentrantLock();
    private final Map<String, Handle> handles = new LinkedHashMap<>(16, 0.75f, true);

    OpenFiles(Path folder) {
        this.folder = folder;
    }

    /** One open file. Closing it ends one use. */
    static final class Handle implements AutoCloseable {
        final FileChannel channel;

        /** Set from a write to the next sync, which reports a failed write-back reliably only on the same descriptor. */
        volatile boolean unsynced;

        /** A second descriptor, which the file's one writer opens for {@link DirectWrites}. */
        volatile @Nullable FileChannel direct;

        /** A third, which the first reader to ask for it opens. */
        final AtomicReference<@Nullable CachedFile> cached = new AtomicReference<>();

        /** Being in the table counts as a use. */
        private final AtomicInteger uses = new AtomicInteger(1);

        private Handle(FileChannel channel) {
            this.channel = channel;
        }

        @Override
        public void close() throws IOException {
            if (uses.decrementAndGet() == 0) {
                try (FileChannel _ = direct;
                        CachedFile _ = cached.get()) {
                    channel.close();
                }
            }
        }
    }

    Handle use(String name) throws IOException {
        lock.lock();
        try {
            return findOrOpen(name);
        } finally {
            lock.unlock();
        }
    }

    /** Null unless the file is open already. It never waits, not even for another thread that is opening a file. */
    @Nullable
    Handle useIfOpen(String name) {
        if (!lock.tryLock()) {
            return null;
        }
        try {
            Handle handle = handles.get(name);
            if (handle != null) {
                handle.uses.incrementAndGet();
            }
            return handle;
        } finally {
            lock.unlock();
        }
    }

    private Handle findOrOpen(String name) throws IOException {
        Handle handle = handles.get(name);
        if (handle != null && !handle.channel.isOpen() && handle.unsynced) {
            throw new ClosedChannelException();
        }
        // An interrupt closes a channel for all of its users.
        if (handle == null || !handle.channel.isOpen()) {
            forget(name);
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

    void forgetAll() throws IOException {
        lock.lock();
        try {
            for (String name : List.copyOf(handles.keySet())) {
                forget(name);
            }
        } finally {
            lock.unlock();
        }
    }

    private @Nullable Handle remove(String name) {
        lock.lock();
        try {
            return handles.remove(name);
        } finally {
            lock.unlock();
        }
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

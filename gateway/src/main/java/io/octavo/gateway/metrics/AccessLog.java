package io.octavo.gateway.metrics;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Appends a line of JSON for each request. A request never waits for the log: lines that find the queue full, or that
 * cannot be written, are dropped and counted. A file that has been moved away is begun anew.
 */
public final class AccessLog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(AccessLog.class);
    private static final Path STANDARD_OUTPUT = Path.of("-");
    private static final int QUEUED_MAX = 8192;

    /** The writer looks for lines this often, so that no request has to wake it. */
    private static final Duration PAUSE = Duration.ofMillis(50);

    private static final Duration CLOSE_WAIT_MAX = Duration.ofSeconds(5);

    /** A terminal that shows the log has nothing to obey. */
    private final ObjectWriter json = new ObjectMapper().writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);

    private final Path file;
    private final BlockingQueue<AccessEntry> queue = new ArrayBlockingQueue<>(QUEUED_MAX);
    private final LongAdder dropped = new LongAdder();
    private final Thread writer =
            Thread.ofPlatform().name("access-log").daemon().unstarted(this::writeUntilClosed);
    private OutputStream out;
    private @Nullable Object identity;
    private boolean failing;
    private volatile boolean closing;

    private AccessLog(Path file) throws IOException {
        this.file = file;
        out = file.equals(STANDARD_OUTPUT) ? new FileOutputStream(FileDescriptor.out) : append();
    }

    /** The name "-" is standard output. */
    public static AccessLog open(Path file) throws IOException {
        AccessLog log = new AccessLog(file);
        log.writer.start();
        return log;
    }

    void add(AccessEntry entry) {
        if (!queue.offer(entry)) {
            dropped.increment();
        }
    }

    long dropped() {
        return dropped.sum();
    }

    /** Writes what is queued, unless the file hangs. */
    @Override
    public void close() {
        closing = true;
        try {
            if (writer.join(CLOSE_WAIT_MAX) && !file.equals(STANDARD_OUTPUT)) {
                out.close();
            }
        } catch (IOException failure) {
            LOG.warn("The access log {} cannot be closed: {}", file, failure.getMessage());
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private void writeUntilClosed() {
        while (!closing) {
            writeQueued();
            LockSupport.parkNanos(PAUSE.toNanos());
        }
        writeQueued();
    }

    private void writeQueued() {
        List<AccessEntry> entries = new ArrayList<>();
        if (queue.drainTo(entries) == 0) {
            return;
        }
        try {
            followRotation();
            ByteArrayOutputStream lines = new ByteArrayOutputStream();
            if (failing) {
                // The write that failed may have left half a line.
                lines.write('\n');
            }
            for (AccessEntry entry : entries) {
                lines.writeBytes(json.writeValueAsBytes(entry));
                lines.write('\n');
            }
            lines.writeTo(out);
            failing = false;
        } catch (IOException failure) {
            if (!failing) {
                LOG.warn("The access log {} drops lines until it can be written: {}", file, failure.getMessage());
            }
            failing = true;
            dropped.add(entries.size());
        }
    }

    private void followRotation() throws IOException {
        if (!file.equals(STANDARD_OUTPUT) && !Objects.equals(identity, identityNow())) {
            OutputStream moved = out;
            out = append();
            moved.close();
        }
    }

    private OutputStream append() throws IOException {
        OutputStream opened = new FileOutputStream(file.toFile(), true);
        identity = identityNow();
        return opened;
    }

    private @Nullable Object identityNow() throws IOException {
        try {
            return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
        } catch (NoSuchFileException _) {
            return null;
        }
    }
}

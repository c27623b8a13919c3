package io.octavo.storage.disk;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether a disk is in service. It leaves once, for the first reason given, and returns only by being opened again. */
final class Service {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    private final String diskName;
    private final AtomicReference<@Nullable String> outage = new AtomicReference<>();

    Service(String diskName) {
        this.diskName = diskName;
    }

    /** The message of a failed file operation is often no more than the path. */
    static String describe(Throwable failure) {
        String message = failure.getMessage();
        return message == null || failure instanceof FileSystemException ? failure.toString() : message;
    }

    @Nullable
    String outage() {
        return outage.get();
    }

    void require() {
        String reason = outage.get();
        if (reason != null) {
            throw refusal(Fault.UNAVAILABLE, "is out of service: " + reason, null);
        }
    }

    /** Takes the disk out of service, and gives the failure to report. */
    StorageException fail(Throwable cause) {
        if (outage.compareAndSet(null, describe(cause))) {
            // The disk's own failure needs no stack trace; the program's does.
            LOG.atError()
                    .setCause(cause instanceof IOException ? null : cause)
                    .log("Disk {} is out of service: {}", diskName, describe(cause));
        }
        return refusal(Fault.UNAVAILABLE, "is out of service: " + describe(cause), cause);
    }

    void end() {
        outage.compareAndSet(null, "it is closed");
    }

    StorageException refusal(Fault fault, String predicate, @Nullable Throwable cause) {
        return new StorageException(fault, "disk " + diskName + " " + predicate, cause);
    }
}

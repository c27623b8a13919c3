package io.octavo.gateway.fetch;

import io.octavo.gateway.command.ByteSize;
import java.io.PrintWriter;
import java.time.Duration;

/** Tells a person how far a download is: on one line of a terminal, or else on a new line every few seconds. */
final class ProgressLine implements AutoCloseable {
    private final PrintWriter err;
    private final boolean terminal;
    private long shownNanos = System.nanoTime();
    private long shownBytes;
    private boolean lineIsOpen;

    ProgressLine(PrintWriter err, boolean terminal) {
        this.err = err;
        this.terminal = terminal;
    }

    void start(long done) {
        shownNanos = System.nanoTime();
        shownBytes = done;
    }

    void show(long done, long size) {
        long nanos = System.nanoTime() - shownNanos;
        if (nanos >= Duration.ofMillis(terminal ? 500 : 2000).toNanos()) {
            String text = "%d%%, %s of %s verified, %s/s"
                    .formatted((int) (100.0 * done / size), new ByteSize(done), new ByteSize(size), new ByteSize((long)
                            ((done - shownBytes) * 1e9 / nanos)));
            err.print(terminal ? "\r" + text + "\u001b[K" : text + "\n");
            err.flush();
            lineIsOpen = terminal;
            start(done);
        }
    }

    void end() {
        if (lineIsOpen) {
            err.println();
            lineIsOpen = false;
        }
    }

    @Override
    public void close() {
        end();
    }
}

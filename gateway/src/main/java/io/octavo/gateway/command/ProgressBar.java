package io.octavo.gateway.command;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;

/** Shows long work on standard error: as one line that is redrawn on a terminal, and otherwise as a line now and then. */
public final class ProgressBar implements AutoCloseable {
    private static final int CELLS = 20;
    private static final Duration REDRAW_INTERVAL = Duration.ofMillis(100);
    private static final Duration LINE_INTERVAL = Duration.ofSeconds(2);
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter err;
    private final int columns;
    private final LongSupplier nanos;
    private long shownNanos;
    private boolean drawn;

    public ProgressBar(PrintWriter err, Terminal terminal) {
        this(err, terminal, System::nanoTime);
    }

    ProgressBar(PrintWriter err, Terminal terminal, LongSupplier nanos) {
        this.err = err;
        this.columns = terminal.columns();
        this.nanos = nanos;
        shownNanos = nanos.getAsLong();
    }

    /** The share is from 0 to 1. */
    public void show(double share, String text) {
        int percent = Math.clamp((long) (100 * share), 0, 100);
        int filled = percent * CELLS / 100;
        String bar = columns == 0 ? "" : "[" + "#".repeat(filled) + ".".repeat(CELLS - filled) + "] ";
        show(bar + "%3d%% %s".formatted(percent, text));
    }

    /** For work of unknown size. */
    public void show(String text) {
        long now = nanos.getAsLong();
        if (now - shownNanos < (columns == 0 ? LINE_INTERVAL : REDRAW_INTERVAL).toNanos()) {
            return;
        }
        shownNanos = now;
        String line = text.replaceAll("\\p{Cc}", " ");
        if (columns == 0) {
            err.println(line);
        } else {
            // A line that wrapped could not be drawn over.
            err.print(ERASE_LINE + line.substring(0, Math.min(line.length(), columns - 1)));
            drawn = true;
        }
        err.flush();
    }

    /** Leaves the line empty for what is printed next. The bar may be shown again. */
    @Override
    public void close() {
        if (drawn) {
            err.print(ERASE_LINE);
            err.flush();
            drawn = false;
        }
    }
}

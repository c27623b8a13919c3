package io.octavo.cluster.simulation;

import static java.util.Objects.requireNonNull;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import io.octavo.cluster.disks.DiskRefusedException;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.table.TableException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;
import org.slf4j.helpers.MessageFormatter;

/** What happened in one run, the product's log included, and the first promise that was broken. */
public final class Chronicle extends TurboFilter implements AutoCloseable {
    private static final int LINES_SHOWN = Integer.getInteger("simulation.lines", 60);

    /** Looked up once: runs that start in parallel would get a stand-in while logging is being set up. */
    private static final LoggerContext LOGS = (LoggerContext) LoggerFactory.getILoggerFactory();

    /** A promise of the store does not hold. */
    public static final class Violation extends AssertionError {
        final String finding;

        Violation(String finding, String story, @Nullable Throwable cause) {
            super(finding + "\n" + story, cause);
            this.finding = finding;
        }
    }

    private final long seed;
    private final Scheduler clock;
    private final ThreadLocal<Boolean> ownThread = new InheritableThreadLocal<>();

    private final List<String> lines = new ArrayList<>();
    private @Nullable Violation violation;
    private String speaker = "";
    private boolean deaf;
    private long fingerprint;

    Chronicle(long seed, Scheduler clock) {
        this.seed = seed;
        this.clock = clock;
        ownThread.set(true);
        LOGS.addTurboFilter(this);
    }

    public void note(String event) {
        if (lines.subList(Math.max(0, lines.size() - 3), lines.size()).stream()
                .noneMatch(line -> line.endsWith(event))) {
            lines.add(clock.nanoTime() / 1_000_000 + " ms: " + event);
        }
    }

    /** Futures swallow what their callbacks throw, so a finding is kept here until the driver next looks. */
    public void report(String finding, @Nullable Throwable cause) {
        if (violation == null && !deaf) {
            String story = String.join("\n", lines.subList(Math.max(0, lines.size() - LINES_SHOWN), lines.size()));
            violation = new Violation(
                    finding,
                    "at %d ms; replay with -Dsimulation.seed=%d\n%s"
                            .formatted(clock.nanoTime() / 1_000_000, seed, story),
                    cause);
        }
    }

    public Violation violation(String finding, @Nullable Throwable cause) {
        deaf = false;
        report(finding, cause);
        return requireNonNull(violation);
    }

    void check() {
        if (violation != null) {
            throw violation;
        }
    }

    /** What a process does after its death, until its task returns, has not happened. */
    public void setDeaf(boolean isDeaf) {
        deaf = isDeaf;
    }

    /** Goes before the lines that the product logs from now on. */
    public void setSpeaker(String prefix) {
        speaker = prefix;
    }

    void witness(long value) {
        fingerprint = (fingerprint ^ value ^ clock.nanoTime()) * 0x9E3779B97F4A7C15L + 1;
    }

    /** Sums up every write to a drive, and its time. */
    public long fingerprint() {
        return fingerprint;
    }

    /** An error that is logged for anything but a failure of storage is a bug that was swallowed. */
    @Override
    public FilterReply decide(
            Marker marker, Logger logger, Level level, String format, Object[] values, Throwable thrown) {
        if (ownThread.get() == null) {
            return FilterReply.NEUTRAL;
        }
        if (format != null && !deaf && level.isGreaterOrEqual(Level.INFO)) {
            var message = MessageFormatter.arrayFormat(format, values);
            Throwable cause = thrown != null ? thrown : message.getThrowable();
            note("  " + speaker + message.getMessage() + (cause == null ? "" : ": " + cause));
            if (level.equals(Level.ERROR) && cause != null && !isExpected(Futures.cause(cause))) {
                report("the store has logged a bug: " + message.getMessage(), cause);
            }
        }
        return FilterReply.DENY;
    }

    @Override
    public void close() {
        LOGS.getTurboFilterList().remove(this);
        ownThread.remove();
    }

    private static boolean isExpected(Throwable failure) {
        return failure instanceof IOException
                || failure instanceof StorageException
                || failure instanceof TableException
                || failure instanceof DiskRefusedException;
    }
}

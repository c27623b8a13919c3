package io.octavo.cluster.split;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.bytes.Bytes;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routine of one generation of an object tablet: it sees a split through, or else looks whether one is due. */
public final class Splitter {
    private static final Logger LOG = LoggerFactory.getLogger(Splitter.class);

    /** A measurement gives way to clients, but reads this many bytes for each that they write, or the table outgrows it. */
    private static final int MEASURING_PACE = 16;

    /** What the node that hosts the tablet does for it. */
    public interface Host {
        /** Whether fewer tablets are hot than the cluster has nodes. */
        boolean hasNodeToSpare();

        /** Whether the disks have room for a table of this size again. A split that gets stuck holds up reclaiming. */
        boolean hasRoomFor(long tableBytes);

        /** Whether the map has the same view of the tablet and its range, and so no child of it is on the way. */
        boolean takesChild(Tablet parent, KeyRange range);

        /** Adds a child to the map, if that takes one. Says whether it did. */
        CompletableFuture<Boolean> addChild(Tablet parent, KeyRange range, Bytes start);
    }

    private final ContentTablet contents;
    private final Tablet tablet;
    private final TabletLink tablets;
    private final Host host;
    private final Load load;
    private final SplitPolicy policy;
    private final Heat heat;
    private @Nullable Aftermath aftermath;
    private @Nullable Measurement measurement;

    /** How much this generation had written when the last measurement began. */
    private long measuredFromBytes;

    /** The table is not measured again until this generation has written so much. */
    private long restsUntilBytes;

    public Splitter(ContentTablet contents, TabletLink tablets, Host host, Load load, SplitPolicy policy) {
        this.contents = contents;
        this.tablets = tablets;
        this.host = host;
        this.load = load;
        this.policy = policy;
        tablet = contents.tablet();
        heat = new Heat(policy.requestsASecond());
    }

    public CompletableFuture<Boolean> step() {
        Load.Window window = load.lastWindow();
        Optional<Split> split = tablet.read(Split::of);
        if (split.isPresent()) {
            heat.forget();
            measurement = null;
            restsUntilBytes = 0;
            return split.get().pinsTags() ? completedFuture(false) : seeThrough(split.get());
        }
        aftermath = null;

        KeyRange range = tablet.read(KeyRange::of);
        Optional<Bytes> hotPoint = heat.look(window, range).filter(_ -> host.hasNodeToSpare());
        if (hotPoint.isPresent() && host.hasRoomFor(tablet.tableBytes())) {
            return split(range, hotPoint.get(), window.requestsASecond() + " requests a second");
        }
        return measure(range);
    }

    private CompletableFuture<Boolean> seeThrough(Split split) {
        if (aftermath == null) {
            aftermath = new Aftermath(contents, tablets, split);
        }
        return aftermath.step().thenApply(more -> {
            if (!more) {
                aftermath = null;
            }
            return more;
        });
    }

    private CompletableFuture<Boolean> measure(KeyRange range) {
        long limit = policy.tableBytes();
        if (measurement == null) {
            if (!isWorthMeasuring(range)) {
                return completedFuture(false);
            }
            measurement = new Measurement(range, limit);
            measuredFromBytes = tablet.writtenBytes();
        }
        Measurement measured = measurement;
        long dueBytes = MEASURING_PACE * (tablet.writtenBytes() - measuredFromBytes);
        while (tablet.read(measured::step)) {
            if (measured.bytes() >= dueBytes) {
                return completedFuture(true);
            }
        }
        measurement = null;
        Optional<Bytes> middle = measured.middle().filter(_ -> measured.bytes() > limit);
        if (middle.isPresent()) {
            return split(range, middle.get(), measured.bytes() + " bytes of rows");
        }
        restsUntilBytes = measuredFromBytes + Math.max(limit - measured.bytes(), limit / 8);
        return completedFuture(false);
    }

    /** The table's own figure only prompts a look: it also counts overwritten rows, and some that no split divides. */
    private boolean isWorthMeasuring(KeyRange range) {
        long written = tablet.writtenBytes();
        if (written < restsUntilBytes) {
            return false;
        }
        long spareBytes = policy.tableBytes() - tablet.rowBytes();
        if (spareBytes >= 0) {
            restsUntilBytes = written + spareBytes;
            return false;
        }
        return host.hasRoomFor(tablet.tableBytes()) && host.takesChild(tablet, range);
    }

    private CompletableFuture<Boolean> split(KeyRange range, Bytes start, String reason) {
        heat.forget();
        return host.addChild(tablet, range, start).thenApply(added -> {
            if (added) {
                LOG.info("Tablet {} splits, since it has {}", tablet.id(), reason);
            }
            restsUntilBytes = tablet.writtenBytes() + policy.tableBytes() / 8;
            return false;
        });
    }
}

package io.octavo.cluster.council;

import io.octavo.cluster.council.raft.Charter;
import io.octavo.cluster.council.raft.Delegate;
import io.octavo.cluster.council.raft.Replica;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.async.Futures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts and stops this node's Ratis server, so that it runs one while it is a voter, and none that has lost state. */
final class Office {
    private static final Logger LOG = LoggerFactory.getLogger(Office.class);
    private static final Duration FILES_DEADLINE = Duration.ofSeconds(20);

    private interface FileWork<T> {
        T run() throws IOException;
    }

    private interface Ending {
        void of(Replica running) throws IOException;
    }

    private final CouncilServices services;
    private final Replica.Setting setting;
    private final LabelKeeper labels;
    private final KnownMap known;
    private volatile @Nullable Replica replica;
    private volatile boolean opening = true;
    private volatile long busyUntilNanos;
    private long restUntilNanos;
    private boolean searched;
    private boolean closed;

    Office(CouncilServices services, Replica.Setting setting, LabelKeeper labels, KnownMap known) {
        this.services = services;
        this.setting = setting;
        this.labels = labels;
        this.known = known;
        restUntilNanos = nanosAfter(0);
        busyUntilNanos = restUntilNanos;
    }

    /** Empty from the moment that a later reign is promised. */
    Optional<Replica> replica() {
        return Optional.ofNullable(replica)
                .filter(running -> running.delegate().reign() >= labels.mark().promised());
    }

    Optional<Replica> leading() {
        return replica().filter(Replica::leads);
    }

    Replica requireLeading() {
        return leading().orElseThrow(() -> Post.unavailable("Node " + services.self() + " does not lead"));
    }

    /** Whether it runs a delegate that counts itself among those that vote. */
    boolean isTaken() {
        return replica()
                .filter(running -> running.delegates().contains(running.delegate()))
                .isPresent();
    }

    /** Whether it is about to be taken, so that its being empty is no reason for a new reign. */
    boolean isBusy() {
        return busyUntilNanos - nanosAfter(0) > 0 || opening;
    }

    /** Gives whoever has been promised a reign the time to found it. */
    void awaitFounding() {
        busyUntilNanos = nanosAfter(3);
    }

    /**
     * Does what is due, and blocks.
     *
     * @param led whether there is a leader, which could take in a new delegate
     * @param needed whether Ratis may still count on this node, though the map does not
     */
    synchronized void tend(boolean led, boolean needed) {
        if (closed) {
            return;
        }
        if (!searched) {
            searched = true;
            start(this::resume);
        }
        boolean votes = Voters.idsOf(known.current()).contains(services.self());
        Replica running = replica;
        if (running != null && (replica().isEmpty() || (!votes && !needed) || !isSound(running))) {
            retire();
        }
        long reign = known.recent().reign();
        if (replica == null
                && votes
                && led
                && reign == labels.mark().promised()
                && nanosAfter(0) - restUntilNanos >= 0) {
            create(new Delegate(reign, services.self(), services.random().nextLong() | 1), List.of());
        }
    }

    /** Takes part in a new reign as one of its founders, and blocks. */
    synchronized void found(News first) {
        if (!closed) {
            busyUntilNanos = nanosAfter(5);
            Futures.await(labels.found(first));
            searched = true;
            opening = true;
            retire();
            ClusterMap map = first.delta().applyTo(MapDelta.noMap(first.delta().store()));
            create(Delegate.founder(first.reign(), services.self()), Voters.idsOf(map));
        }
    }

    synchronized void close() {
        closed = true;
        stop(Replica::close);
    }

    private Optional<Replica> resume() throws IOException {
        Path folder = folder();
        MapCopy copy = labels.copy();
        Optional<Charter> charter = Replica.charterIn(folder)
                .filter(found -> found.store().equals(copy.map().store())
                        && found.delegate().node().equals(services.self())
                        && found.delegate().reign() == copy.promised());
        if (charter.isEmpty()) {
            Replica.erase(folder);
            return Optional.empty();
        }
        return Optional.of(Replica.resume(
                setting, folder, charter.get(), Voters.of(copy.map()).size() == 1));
    }

    private void create(Delegate delegate, List<NodeId> founders) {
        Charter charter = new Charter(known.current().store(), delegate, founders);
        start(() -> Optional.of(Replica.create(setting, folder(), charter)));
        if (replica == null) {
            restUntilNanos = nanosAfter(5);
        }
    }

    /** The first start in a process loads Ratis, which takes many seconds on a busy machine. */
    private void start(FileWork<Optional<Replica>> work) {
        opening = true;
        CompletableFuture<Optional<Replica>> opened = begin(work);
        try {
            replica = await(opened).orElse(null);
        } catch (RuntimeException failure) {
            LOG.warn(
                    "Cannot use the state of the council: {}",
                    Futures.cause(failure).getMessage());
            var _ = opened.thenCompose(late -> begin(() -> {
                if (late.isPresent()) {
                    late.get().close();
                }
                return late;
            }));
        }
        busyUntilNanos = nanosAfter(0);
        opening = false;
    }

    private boolean isSound(Replica running) {
        boolean sound;
        try {
            sound = await(begin(() -> running.isSoundIn(folder())));
        } catch (RuntimeException failure) {
            LOG.debug("Cannot check the state of the council", failure);
            sound = false;
        }
        if (!sound) {
            LOG.info("The state of the council on this node is out of use, and will be made anew");
        }
        return sound;
    }

    private void retire() {
        stop(Replica::retire);
    }

    private void stop(Ending ending) {
        Replica running = replica;
        replica = null;
        if (running != null) {
            try {
                await(begin(() -> {
                    ending.of(running);
                    return running;
                }));
            } catch (RuntimeException failure) {
                LOG.warn("Cannot clear away the state of the council: {}", failure.getMessage());
            }
        }
    }

    /** Files are touched on another thread, so that a disk that hangs does not keep the office from moving. */
    private <T> CompletableFuture<T> begin(FileWork<T> work) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return work.run();
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    }
                },
                services.scheduler());
    }

    private <T> T await(CompletableFuture<T> work) {
        return Futures.await(
                Futures.within(services.scheduler(), FILES_DEADLINE, work, () -> Post.unavailable("its disk hangs")));
    }

    private Path folder() {
        return services.stateFolder().get().resolve("council");
    }

    private long nanosAfter(int elections) {
        return services.scheduler().nanoTime()
                + setting.pace().elections(elections).toNanos();
    }
}

package io.octavo.cluster.coordinator;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.disks.Bay;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.disks.OpenDisk;
import io.octavo.cluster.layout.Layout;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskEntry.Standing;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.DiskLabel;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the map in step with the disks: replaces a disk that has been emptied, moves members off disks that are dead or
 * draining, and evens out the rest. It only changes the map; healing then moves the parts. It does one thing at a time,
 * the operator's commands included, so it never drops a slot that it is about to give out.
 */
public final class Steward {
    private static final Logger LOG = LoggerFactory.getLogger(Steward.class);
    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final Duration DISK_WAIT_MAX = Duration.ofSeconds(30);

    private final MapRegister register;
    private final LocalDisks disks;
    private final LocalDirectory directory;
    private final Scheduler scheduler;
    private final Routine routine;
    private final Queue<Supplier<CompletableFuture<?>>> commands = new ConcurrentLinkedQueue<>();

    Steward(MapRegister register, LocalDisks disks, LocalDirectory directory, Background background) {
        this.register = register;
        this.disks = disks;
        this.directory = directory;
        scheduler = background.scheduler();
        routine = background.urgentRoutine(
                "Placing groups on disks", PAUSE, background.progress(Progress.Unit.ITEMS), this::step);
    }

    public Routine routine() {
        return routine;
    }

    /** Runs a command on a settled map, and starts the moves that it calls for. Callers bound how many are waiting. */
    CompletableFuture<Void> submit(Function<ClusterMap, CompletableFuture<?>> command) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        commands.add(() -> register.settle()
                .thenCompose(
                        map -> tidy(map).thenCompose(_ -> command.apply(map).thenApply(_ -> map)))
                .thenCompose(_ -> rearrange())
                .handle((_, failure) -> failure == null ? done.complete(null) : done.completeExceptionally(failure)));
        routine.wake();
        return done;
    }

    Layout layout() {
        ClusterMap map = directory.map();
        Map<DiskId, DiskFacts> facts = disks.facts();
        return new Layout(map, id -> requireNonNull(facts.get(id)));
    }

    /** A new slot exists before the map names it. So one that the map names and a disk lacks is known to be lost. */
    CompletableFuture<?> carryOut(Layout.Plan plan) {
        if (plan.edits().isEmpty()) {
            return Futures.done();
        }
        return inTime(Futures.all(plan.openings().stream().map(this::create).toList()))
                .thenCompose(_ -> register.change(plan::applyTo));
    }

    /** The old disk gives up its vote before the new one gets its own. */
    CompletableFuture<?> replaceInPlace(Bay bay, boolean erase) {
        DiskEntry old = bay.entry();
        return inTime(bay.install(
                        register.copy(),
                        erase,
                        fresh -> register.change(map -> map.withDisk(old.id(), disk -> disk.with(Standing.ABSENT)))
                                .thenCompose(_ -> register.change(map -> map.withReplacement(
                                        entryOf(fresh, old.site().added()))))))
                .thenRun(() -> LOG.warn("{} is a new, empty disk now, and is being rebuilt", old.path()));
    }

    static DiskEntry entryOf(OpenDisk fresh, boolean added) {
        DiskLabel label = fresh.folder().label().orElseThrow();
        return DiskEntry.member(
                label.disk(), label.incarnation(), fresh.folder().site(added));
    }

    private CompletableFuture<Boolean> step() {
        Supplier<CompletableFuture<?>> command = commands.poll();
        if (command != null) {
            return command.get().thenApply(_ -> true);
        }
        // One disk's trouble must not hold up the care of the others.
        AtomicReference<@Nullable Throwable> trouble = new AtomicReference<>();
        return register.settle()
                .thenCompose(this::tidy)
                .thenCompose(_ -> Futures.inTurn(
                        List.copyOf(disks.all()),
                        bay -> review(bay).handle((_, failure) -> trouble.compareAndSet(null, failure))))
                .thenCompose(_ -> rearrange())
                .thenCompose(_ -> Optional.ofNullable(trouble.get())
                        .map(CompletableFuture::<Boolean>failedFuture)
                        .orElse(completedFuture(false)));
    }

    /** A disk that takes its time still drops its slots before it creates any that is asked for later. */
    private CompletableFuture<Void> tidy(ClusterMap map) {
        for (DiskEntry disk : map.disks()) {
            disks.serving(disk.id())
                    .ifPresent(open -> Futures.onOutcome(
                            open.tidy(map.slotsOn(disk.id())),
                            _ -> {},
                            failure -> LOG.debug("{} was not tidied, and will be tried again", disk.path(), failure)));
        }
        return inTime(disks.retainThoseOf(map)).thenAccept(_ -> {});
    }

    private CompletableFuture<?> rearrange() {
        return register.settle().thenCompose(_ -> carryOut(layout().improve()).thenAccept(_ -> {}));
    }

    private CompletableFuture<?> review(Bay bay) {
        ClusterMap map = register.current();
        DiskEntry disk = bay.entry();
        boolean idle = map.slotsOn(disk.id()).isEmpty();
        DiskFacts.Condition condition = bay.condition();
        return switch (disk.standing()) {
            case MEMBER, ABSENT -> {
                if (bay.isEmptied() && canBeRebuilt(disk.id(), map)) {
                    yield replaceInPlace(bay, false);
                }
                if (disk.standing() == Standing.MEMBER && condition == DiskFacts.Condition.DEAD && idle) {
                    yield stand(disk, Standing.ABSENT, "has been replaced in all its groups");
                }
                yield disk.standing() == Standing.ABSENT && condition == DiskFacts.Condition.SERVING
                        ? stand(disk, Standing.MEMBER, "has returned, and will take its share again")
                        : Futures.done();
            }
            case DRAINING ->
                idle
                                && bay.serving()
                                        .filter(open -> !open.disk().slots().isEmpty())
                                        .isEmpty()
                        ? stand(disk, Standing.RETIRED, "has been drained, and can be removed")
                        : Futures.done();
            case RETIRED -> Futures.done();
        };
    }

    /** If the others do not hold everything, the disk that was there may be the only hope, and must stay welcome. */
    private boolean canBeRebuilt(DiskId disk, ClusterMap map) {
        return map.groups().stream()
                .filter(group -> group.touches(disk))
                .allMatch(group -> IntStream.range(0, group.seats().size())
                                .filter(index -> !directory.isWhole(group, index))
                                .count()
                        <= group.species().toleratedFailures());
    }

    private CompletableFuture<?> stand(DiskEntry disk, Standing standing, String news) {
        return register.change(map -> map.withDisk(disk.id(), entry -> entry.with(standing)))
                .thenRun(() -> LOG.info("Disk {} {}", disk.path(), news));
    }

    private CompletableFuture<Void> create(Layout.Opening opening) {
        return disks.serving(opening.slot().disk())
                .map(open -> open.disk().create(opening.slot().number(), opening.id(), opening.rebuilding()))
                .orElseGet(() -> CompletableFuture.failedFuture(new StorageException(
                        Fault.UNAVAILABLE, "disk " + opening.slot().disk() + " has left service")));
    }

    <T> CompletableFuture<T> inTime(CompletableFuture<T> work) {
        return Futures.within(
                scheduler,
                DISK_WAIT_MAX,
                work,
                () -> new StorageException(Fault.UNAVAILABLE, "a disk does not answer"));
    }
}

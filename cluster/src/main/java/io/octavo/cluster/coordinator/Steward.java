package io.octavo.cluster.coordinator;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.disks.Bay;
import io.octavo.cluster.disks.DiskPulse;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.disks.OpenDisk;
import io.octavo.cluster.layout.Layout;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskEntry.Standing;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.peers.Fleet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.DiskLabel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the map in step with the disks. Every node replaces those of its own that have been emptied. The one that leads
 * also moves members off disks that are dead or draining, and evens out the rest. It only changes the map; healing then
 * moves the parts. It does one thing at a time, the operator's commands included.
 */
public final class Steward {
    private static final Logger LOG = LoggerFactory.getLogger(Steward.class);
    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final Duration DISK_WAIT_MAX = Duration.ofSeconds(30);

    private final Council council;
    private final Fleet fleet;
    private final LocalDisks disks;
    private final MapDirectory directory;
    private final FirstGroups firstGroups;
    private final Scheduler scheduler;
    private final Routine routine;
    private final Queue<Supplier<CompletableFuture<?>>> commands = new ConcurrentLinkedQueue<>();

    Steward(Council council, Fleet fleet, MapDirectory directory, FirstGroups firstGroups, Background background) {
        this.council = council;
        this.fleet = fleet;
        this.directory = directory;
        this.firstGroups = firstGroups;
        disks = fleet.local();
        scheduler = background.scheduler();
        routine = background.urgentRoutine(
                "Placing groups on disks", PAUSE, background.progress(Progress.Unit.ITEMS), this::step);
    }

    Routine routine() {
        return routine;
    }

    /** Runs a command on a settled map, and starts the moves that it calls for. Callers bound how many are waiting. */
    CompletableFuture<Void> submit(Function<ClusterMap, CompletableFuture<?>> command) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        commands.add(() -> council.confirm()
                .thenCompose(_ -> council.settle())
                .thenCompose(
                        map -> tidy(map).thenCompose(_ -> command.apply(map).thenApply(_ -> map)))
                .thenCompose(_ -> rearrange())
                .handle((_, failure) -> failure == null ? done.complete(null) : done.completeExceptionally(failure)));
        routine.wake();
        return done;
    }

    Layout layout() {
        return layoutOf(directory.map());
    }

    Layout layoutOf(ClusterMap map) {
        Map<DiskId, DiskPulse> pulses = fleet.pulses(map);
        return new Layout(map, id -> requireNonNull(pulses.get(id)).facts());
    }

    /**
     * A new slot exists before the map names it. So one that the map names and a disk lacks is known to be lost. The plan
     * is dropped if another node has changed what it was made for.
     */
    CompletableFuture<?> carryOut(ClusterMap planned, Layout.Plan plan) {
        if (plan.edits().isEmpty()) {
            return Futures.done();
        }
        return inTime(Futures.all(plan.openings().stream().map(this::create).toList()))
                .thenCompose(
                        _ -> council.change(map -> shapeOf(map).equals(shapeOf(planned)) ? plan.applyTo(map) : map));
    }

    /** The old disk gives up its vote before the new one gets its own. */
    CompletableFuture<?> replaceInPlace(Bay bay, boolean erase) {
        DiskEntry old = bay.entry();
        return inTime(bay.install(
                        copyForLabel(),
                        erase,
                        fresh -> council.change(map -> map.withDisk(old.id(), disk -> disk.with(Standing.ABSENT)))
                                .thenCompose(_ -> council.change(map -> map.withReplacement(
                                        entryOf(fresh, old.site().added()))))))
                .thenRun(() -> LOG.warn("{} is a new, empty disk now, and is being rebuilt", old.path()));
    }

    MapCopy copyForLabel() {
        return new MapCopy(council.reign(), council.reign(), council.current());
    }

    /** Whether every group of a disk can still be read and written. */
    boolean isAvailable(ClusterMap map, DiskId disk) {
        return map.groups().stream()
                .filter(group -> group.touches(disk))
                .allMatch(group -> group.tolerates(member ->
                        fleet.serving(group.slots().get(member).disk()).isEmpty()));
    }

    static DiskEntry entryOf(OpenDisk fresh, boolean added) {
        DiskLabel label = fresh.folder().label().orElseThrow();
        return DiskEntry.member(
                label.disk(), label.incarnation(), fresh.folder().site(added));
    }

    <T> CompletableFuture<T> inTime(CompletableFuture<T> work) {
        return Futures.within(
                scheduler,
                DISK_WAIT_MAX,
                work,
                () -> new StorageException(Fault.UNAVAILABLE, "a disk does not answer"));
    }

    private CompletableFuture<Boolean> step() {
        Supplier<CompletableFuture<?>> command = commands.poll();
        if (command != null) {
            return command.get().thenApply(_ -> true);
        }
        // One disk's trouble must not hold up the care of the others.
        AtomicReference<@Nullable Throwable> trouble = new AtomicReference<>();
        return council.settle()
                .thenCompose(this::tidy)
                .thenCompose(_ -> Futures.inTurn(
                        reviews(),
                        review -> Futures.attempt(() -> review.get().thenApply(_ -> review))
                                .handle((_, failure) -> trouble.compareAndSet(null, failure))))
                .thenCompose(_ -> rearrange())
                .thenCompose(_ -> Optional.ofNullable(trouble.get())
                        .map(CompletableFuture::<Boolean>failedFuture)
                        .orElse(completedFuture(false)));
    }

    /** A disk that takes its time still drops its slots before it creates any that is asked for later. */
    private CompletableFuture<Void> tidy(ClusterMap map) {
        for (DiskEntry disk : map.disksOf(disks.node())) {
            disks.serving(disk.id())
                    .ifPresent(open -> Futures.onOutcome(
                            open.tidy(map.slotsOn(disk.id())),
                            _ -> {},
                            failure -> LOG.debug("{} was not tidied, and will be tried again", disk.path(), failure)));
        }
        return inTime(disks.retainThoseOf(map)).thenAccept(_ -> {});
    }

    private CompletableFuture<?> rearrange() {
        return !council.leads()
                ? Futures.done()
                : council.settle().thenCompose(map -> {
                    Layout layout = layoutOf(map);
                    return (map.groups().isEmpty()
                                    ? firstGroups.plan(map, fleet, layout)
                                    : Optional.of(layout.improve()))
                            .map(plan -> carryOut(map, plan).thenAccept(_ -> {}))
                            .orElseGet(Futures::done);
                });
    }

    private List<Supplier<CompletableFuture<?>>> reviews() {
        List<Supplier<CompletableFuture<?>>> reviews = new ArrayList<>();
        disks.all().forEach(bay -> reviews.add(() -> replaceIfEmptied(bay)));
        if (council.leads()) {
            ClusterMap map = council.current();
            Map<DiskId, DiskPulse> pulses = fleet.pulses(map);
            Set<DiskId> used = usedDisks(map);
            map.disks()
                    .forEach(disk -> reviews.add(
                            () -> review(disk, requireNonNull(pulses.get(disk.id())), !used.contains(disk.id()))));
        }
        return reviews;
    }

    private CompletableFuture<?> replaceIfEmptied(Bay bay) {
        Standing standing = bay.entry().standing();
        return (standing == Standing.MEMBER || standing == Standing.ABSENT)
                        && bay.isEmptied()
                        && canBeRebuilt(bay.entry().id(), council.current())
                ? replaceInPlace(bay, false)
                : Futures.done();
    }

    private CompletableFuture<?> review(DiskEntry disk, DiskPulse pulse, boolean idle) {
        return switch (disk.standing()) {
            case MEMBER ->
                pulse.condition() == DiskFacts.Condition.DEAD && idle
                        ? stand(disk, Standing.ABSENT, "has been replaced in all its groups")
                        : Futures.done();
            case ABSENT ->
                pulse.condition() == DiskFacts.Condition.SERVING
                        ? stand(disk, Standing.MEMBER, "has returned, and will take its share again")
                        : Futures.done();
            case DRAINING ->
                idle && pulse.facts().lastSlot() == 0
                        ? stand(disk, Standing.RETIRED, "has been drained, and can be removed")
                        : Futures.done();
            case RETIRED -> Futures.done();
        };
    }

    /** If the others do not hold everything, the disk that was there may be the only hope, and must stay welcome. */
    private boolean canBeRebuilt(DiskId disk, ClusterMap map) {
        return map.groups().stream()
                .filter(group -> group.touches(disk))
                .allMatch(group -> group.tolerates(member -> !directory.isWhole(group, member)));
    }

    /** Leaves a disk alone that has changed since it was judged. */
    private CompletableFuture<?> stand(DiskEntry disk, Standing standing, String news) {
        return council.change(map ->
                        standing == Standing.MEMBER || map.slotsOn(disk.id()).isEmpty()
                                ? map.withDisk(disk.id(), entry -> entry.equals(disk) ? entry.with(standing) : entry)
                                : map)
                .thenAccept(map -> map.disk(disk.id())
                        .filter(entry -> entry.equals(disk.with(standing)))
                        .ifPresent(_ -> LOG.info("Disk {} ({}) {}", disk.path(), disk.id(), news)));
    }

    private CompletableFuture<Void> create(Layout.Opening opening) {
        return fleet.serving(opening.slot().disk())
                .map(disk -> disk.create(opening.slot().number(), opening.id(), opening.rebuilding()))
                .orElseGet(() -> CompletableFuture.failedFuture(new StorageException(
                        Fault.UNAVAILABLE, "disk " + opening.slot().disk() + " has left service")));
    }

    /** The disks that hold a member or a donor. */
    static Set<DiskId> usedDisks(ClusterMap map) {
        return map.groups().stream()
                .flatMap(GroupEntry::slotsAndDonors)
                .map(SlotId::disk)
                .collect(Collectors.toSet());
    }

    /** What a plan rests on. */
    private static List<List<?>> shapeOf(ClusterMap map) {
        return List.of(
                map.nodes().stream().map(NodeEntry::standing).toList(),
                map.disks().stream()
                        .map(disk -> List.of(disk.id(), disk.incarnation(), disk.standing()))
                        .toList(),
                map.groups().stream()
                        .map(group -> List.of(group.id(), group.generation()))
                        .toList());
    }
}

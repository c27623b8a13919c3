package io.octavo.cluster.healing;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.group.Census;
import io.octavo.cluster.group.GroupCare;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.group.GroupView;
import io.octavo.cluster.group.HomesFullException;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.vdisk.GroupId;
import java.util.ArrayDeque;
import java.util.List;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The work on one group: a survey that counts what is due, then a pass for each degree of danger that it found. The last
 * pass does all that is left, so that its end shows the group to be whole.
 */
final class Sweep {
    private static final long STEP_BYTES = 32 << 20;
    private static final int STEP_BLOBS = 128;

    /** Each blob in flight takes about twice its size in memory. */
    private static final long IN_FLIGHT_BYTES = 16 << 20;

    private static final int LANES_MAX = 32;
    private static final int FAILURES_MAX = 64;

    /** One blob's work, and how much it writes. */
    private record Job(int size, int margin, long bytes, Supplier<CompletableFuture<?>> work) {}

    final Membership.GroupState state;
    final GroupCare care;
    final long ticket;

    /** A tablet that first runs after the sweep has begun knows the group's present members, and writes to them. */
    final List<TabletEntry> tablets;

    private final GroupProxy groups;
    private final Owners owners;
    private final Scheduler scheduler;
    private final NavigableMap<Integer, Long> dueByMargin = new TreeMap<>();
    private final Queue<Job> jobs = new ArrayDeque<>();
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private final AtomicInteger fullMembers = new AtomicInteger();
    private @Nullable Walk walk;
    private boolean surveyed;
    private boolean holdsBlobs;
    private volatile boolean metLoss;

    Sweep(
            Membership.GroupState state,
            GroupProxy groups,
            List<TabletEntry> tablets,
            Owners owners,
            Scheduler scheduler) {
        this.tablets = tablets;
        this.state = state;
        this.groups = groups;
        this.owners = owners;
        this.scheduler = scheduler;
        care = groups.care(state.view().id());
        ticket = care.backlog().ticket();
    }

    /** The fewer disks that its next blobs can still lose, the lower. A survey goes before everything. */
    int urgency() {
        return surveyed ? dueByMargin.firstKey() : Integer.MIN_VALUE;
    }

    long bytesDue() {
        return dueByMargin.values().stream().mapToLong(Long::longValue).sum();
    }

    boolean isOver() {
        return surveyed && dueByMargin.isEmpty();
    }

    /** Whether some blob could not be decoded. */
    boolean metLoss() {
        return metLoss;
    }

    /** Whether the survey found nothing but garbage. */
    boolean foundEmpty() {
        return !holdsBlobs;
    }

    /** The members that lack parts because they are full, one bit each. They do not hold up the rebuilding of others. */
    int fullMembers() {
        return fullMembers.get();
    }

    /** Takes a bounded step. Fails when the sweep cannot end with the group whole, having done what it could. */
    CompletableFuture<?> step(Progress progress) {
        if (!jobs.isEmpty()) {
            return work(progress).thenRun(this::endPassIfOver);
        }
        if (walk == null) {
            walk = new Walk(groups, care, tablets, owners, scheduler);
        }
        return walk.nextPage().thenAccept(findings -> {
            findings.forEach(this::take);
            endPassIfOver();
        });
    }

    private void take(Walk.Finding finding) {
        holdsBlobs = true;
        Job job = jobFor(finding);
        if (job == null) {
            return;
        }
        if (!surveyed) {
            dueByMargin.merge(job.margin, job.bytes, Long::sum);
        } else if (job.margin <= urgency() || dueByMargin.size() == 1) {
            jobs.add(job);
        }
    }

    private @Nullable Job jobFor(Walk.Finding finding) {
        Census census = finding.census();
        BlobId blob = census.blob();
        GroupView view = care.view();
        GroupId successor = view.successor();
        Treatment treatment = new Treatment(groups, care, finding.owner(), () -> metLoss = true);
        int margin = Math.max(-1, census.margin(view.species()));
        long bytes = census.bytesDue(view);
        if (successor != null && !blob.channel().equals(Channel.JOURNAL)) {
            return new Job(blob.size(), margin, blob.size(), () -> treatment.move(blob, successor));
        }
        if (finding.doubted()) {
            return new Job(blob.size(), margin, bytes, () -> treatment.examine(blob));
        }
        // What nobody expects and cannot be decoded is still being written, or never will be.
        return bytes == 0 || margin < 0 ? null : new Job(blob.size(), margin, bytes, () -> treatment.repair(census));
    }

    private CompletableFuture<?> work(Progress progress) {
        Queue<Job> batch = new ConcurrentLinkedQueue<>();
        int largest = 1;
        long bytes = 0;
        for (int count = 0; count < STEP_BLOBS && bytes < STEP_BYTES && !jobs.isEmpty(); count++) {
            Job job = jobs.remove();
            batch.add(job);
            bytes += job.size;
            largest = Math.max(largest, job.size);
            dueByMargin.computeIfPresent(urgency(), (_, due) -> Math.max(0, due - job.bytes));
        }
        return Futures.all(IntStream.range(0, Math.clamp(IN_FLIGHT_BYTES / largest, 1, LANES_MAX))
                .mapToObj(_ -> Futures.repeat(() -> runNext(batch, progress)))
                .toList());
    }

    private CompletableFuture<Boolean> runNext(Queue<Job> batch, Progress progress) {
        Job job = batch.poll();
        if (job == null || failures.size() >= FAILURES_MAX) {
            return completedFuture(false);
        }
        return Futures.attempt(() -> job.work.get().thenApply(_ -> job)).handle((_, failure) -> {
            if (failure == null) {
                progress.advance(job.bytes);
            } else if (Futures.cause(failure) instanceof HomesFullException full && state.rebuilding()) {
                fullMembers.accumulateAndGet(full.members(), (known, more) -> known | more);
            } else {
                failures.add(failure);
            }
            return true;
        });
    }

    private void endPassIfOver() {
        if (jobs.isEmpty() && requireNonNull(walk).isOver()) {
            if (surveyed) {
                dueByMargin.pollFirstEntry();
            }
            surveyed = true;
            walk = null;
        }
        if (failures.size() >= FAILURES_MAX || (isOver() && !failures.isEmpty())) {
            throw new CompletionException(Futures.cause(failures.getFirst()));
        }
    }
}

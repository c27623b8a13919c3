package io.octavo.cluster.group;

import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** A VDisk in memory, with switches for every way in which one fails. Requests take effect in order, on a scheduler. */
public final class MemoryVDisk implements VDisk {
    /** A range of a part that was asked for. */
    public record Read(BlobId part, int offset, int length) {}

    private record ChannelOf(TabletId tablet, Channel channel) {}

    private final Scheduler scheduler;
    private final NavigableMap<BlobId, Bytes> parts = new TreeMap<>();
    private final Set<BlobId> damaged = new HashSet<>();
    private final Map<TabletId, Integer> fences = new TreeMap<>();
    private final Map<ChannelOf, Position> barriers = new LinkedHashMap<>();
    private final Queue<Runnable> requests = new ArrayDeque<>();
    private final List<Read> reads = new ArrayList<>();
    private final Object serving = new Object();
    private Fault fault;
    private Fault putFault;
    private Duration latency = Duration.ZERO;
    private boolean hung;
    private boolean wiped;
    private int puts;

    public MemoryVDisk(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** Fails every request from now on. */
    public synchronized void fail(Fault fault) {
        this.fault = fault;
    }

    /** Fails puts only, as a full disk does. */
    public synchronized void failPuts(Fault fault) {
        putFault = fault;
    }

    /** Holds every request until {@link #heal}. */
    public synchronized void hang() {
        hung = true;
    }

    public synchronized void delay(Duration latency) {
        this.latency = latency;
    }

    /** Ends failures, hanging and delays. Lost data stays lost. */
    public synchronized void heal() {
        fault = null;
        putFault = null;
        hung = false;
        latency = Duration.ZERO;
        requests.forEach(_ -> scheduler.execute(this::serveNext));
    }

    /** Loses every part, and answers "unknown" from then on for whatever it does not hold. The marks are relearned. */
    public synchronized void wipe() {
        parts.clear();
        damaged.clear();
        wiped = true;
    }

    /** Damages a part in a way that the disk notices. */
    public synchronized void damage(BlobId part) {
        damaged.add(part);
    }

    /** Puts a part in place behind everyone's back, whatever the bytes. */
    public synchronized void plant(BlobId part, Bytes data) {
        parts.put(part, data);
    }

    public synchronized NavigableMap<BlobId, Bytes> parts() {
        return new TreeMap<>(parts);
    }

    /** The first ten thousand reads that were asked for. */
    public synchronized List<Read> reads() {
        return List.copyOf(reads);
    }

    /** How many puts were asked for. */
    public synchronized int puts() {
        return puts;
    }

    @Override
    public synchronized CompletableFuture<Void> put(BlobId part, Bytes data, int writerGeneration) {
        puts++;
        return change(() -> {
            refuseIf(putFault != null, putFault);
            refuseIf(writerGeneration < fences.getOrDefault(part.tablet(), 0), Fault.FENCED);
            refuseIf(isUnderBarrier(part), Fault.UNDER_BARRIER);
            parts.put(part, data);
            damaged.remove(part);
        });
    }

    @Override
    public synchronized CompletableFuture<PartAnswer> get(BlobId part, int offset, int length) {
        if (reads.size() < 10_000) {
            reads.add(new Read(part, offset, length));
        }
        return request(() -> {
            Bytes data = parts.get(part);
            if (data == null) {
                return wiped ? new PartAnswer.Unknown("wiped") : new PartAnswer.NeverHad();
            }
            return damaged.contains(part)
                    ? new PartAnswer.Unknown("damaged")
                    : new PartAnswer.Present(data.slice(offset, length));
        });
    }

    @Override
    public CompletableFuture<Inventory> list(BlobId from, BlobId to, int limit) {
        return request(() -> {
            Set<BlobId> range = parts.subMap(from, to).keySet();
            return new Inventory(range.stream().limit(limit).toList(), range.size() > limit, !wiped);
        });
    }

    @Override
    public CompletableFuture<Void> fence(Marks.Fence fence) {
        return change(() -> {
            refuseIf(fence.generation() < fences.getOrDefault(fence.tablet(), 0), Fault.FENCED);
            fences.put(fence.tablet(), fence.generation());
        });
    }

    @Override
    public CompletableFuture<Void> raise(Marks.Barrier barrier) {
        return change(() -> {
            barriers.merge(
                    new ChannelOf(barrier.tablet(), barrier.channel()),
                    barrier.position(),
                    (old, next) -> old.isBefore(next) ? next : old);
            parts.keySet().removeIf(this::isUnderBarrier);
        });
    }

    @Override
    public CompletableFuture<Void> delete(List<BlobId> ids) {
        return change(() ->
                ids.forEach(id -> parts.subMap(id, true, id.part() == 0 ? id.withPart(BlobId.PART_MAX) : id, true)
                        .clear()));
    }

    @Override
    public CompletableFuture<Marks> marks() {
        return request(() -> new Marks(
                fences.entrySet().stream()
                        .map(fence -> new Marks.Fence(fence.getKey(), fence.getValue()))
                        .toList(),
                barriers.entrySet().stream()
                        .map(barrier -> new Marks.Barrier(
                                barrier.getKey().tablet, barrier.getKey().channel, barrier.getValue()))
                        .toList()));
    }

    private boolean isUnderBarrier(BlobId part) {
        return part.position()
                .isBefore(barriers.getOrDefault(new ChannelOf(part.tablet(), part.channel()), Position.FIRST));
    }

    private CompletableFuture<Void> change(Runnable change) {
        return request(() -> {
            change.run();
            return null;
        });
    }

    private synchronized <T> CompletableFuture<T> request(Supplier<T> action) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        requests.add(() -> {
            try {
                answer.complete(perform(action));
            } catch (RuntimeException failure) {
                answer.completeExceptionally(failure);
            }
        });
        if (latency.isZero()) {
            scheduler.execute(this::serveNext);
        } else {
            scheduler.schedule(latency, this::serveNext);
        }
        return answer;
    }

    private synchronized <T> T perform(Supplier<T> action) {
        refuseIf(fault != null, fault);
        return action.get();
    }

    private void serveNext() {
        synchronized (serving) {
            Runnable next;
            synchronized (this) {
                next = hung ? null : requests.poll();
            }
            if (next != null) {
                next.run();
            }
        }
    }

    private static void refuseIf(boolean condition, Fault fault) {
        if (condition) {
            throw new StorageException(fault, "the disk in memory answers " + fault);
        }
    }
}

package io.octavo.cluster.simulation;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Listens between the groups and the slots of one process, and carries out the sabotage that belongs there. */
final class Wiretap {
    /** A part on the disk at a path. */
    record Copy(Path disk, BlobId part) {}

    /** The copies that a read has found wanting, and that have not been written since. */
    final Set<Copy> foundWanting = new HashSet<>();
    /** When a part of each blob was last synced. */
    final Map<BlobId, Long> lastSynced = new HashMap<>();
    /** Every part that has been synced, in that order. */
    final List<Copy> synced = new ArrayList<>();

    private final Machine machine;
    private final Sabotage sabotage;

    Wiretap(Machine machine, Sabotage sabotage) {
        this.machine = machine;
        this.sabotage = sabotage;
    }

    VDisk tap(Path disk, VDisk slot) {
        return new ForwardingVDisk(slot) {
            @Override
            public CompletableFuture<Void> put(BlobId part, Bytes data, int writerGeneration) {
                return slot.put(part, data, writerGeneration).thenRun(() -> {
                    foundWanting.remove(new Copy(disk, part));
                    lastSynced.put(part.whole(), machine.now());
                    synced.add(new Copy(disk, part));
                });
            }

            @Override
            public CompletableFuture<PartAnswer> get(BlobId part, int offset, int length) {
                return slot.get(part, offset, length).thenApply(answer -> {
                    if (!(answer instanceof PartAnswer.Unknown)) {
                        return answer;
                    }
                    foundWanting.add(new Copy(disk, part));
                    return sabotage == Sabotage.UNKNOWN_AS_ABSENT ? new PartAnswer.NeverHad() : answer;
                });
            }

            @Override
            public CompletableFuture<Void> fence(Marks.Fence fence) {
                return sabotage == Sabotage.DROP_FENCES ? Futures.done() : slot.fence(fence);
            }
        };
    }
}

package io.octavo.cluster.healing;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.GroupCare;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.group.GroupView;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.VDiskId;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Repairs single blobs: those in the backlogs of the groups, and those that a scrub finds. */
public final class Mender {
    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final int STEP_BLOBS = 4;

    /** Every write to a mirror needs the note of strays, so it is not withdrawn between two of them. */
    private static final Duration NOTE_QUIET = Duration.ofSeconds(5);

    private final Membership membership;
    private final GroupProxy groups;
    private final Owners owners;
    private final Progress progress;
    private final Routine routine;
    private int turn;

    public Mender(Membership membership, GroupProxy groups, Owners owners, Background background) {
        this.membership = membership;
        this.groups = groups;
        this.owners = owners;
        progress = background.progress(Progress.Unit.ITEMS);
        routine = background.routine("Mending blobs", PAUSE, progress, this::step);
    }

    public Routine routine() {
        return routine;
    }

    /** Mends a blob whose part on a member is damaged. That cannot be done while the member is down. */
    public CompletableFuture<Boolean> mend(BlobId blob, VDiskId damaged) {
        return Futures.attempt(() -> {
            GroupView view = groups.care(damaged.group()).view();
            if (view.members().stream()
                    .anyMatch(member -> member.disk() == null && member.id().equals(damaged))) {
                throw new StorageException(Fault.UNAVAILABLE, damaged + " is down");
            }
            return mend(new BlobRef(blob, damaged.group()));
        });
    }

    /** Completes when the blob is whole, dead, or noted as lost, and says whether any part was wanting. */
    private CompletableFuture<Boolean> mend(BlobRef blob) {
        return owners.of(blob.id().tablet()).thenCompose(owner -> {
            GroupCare care = groups.care(blob.group());
            GroupId successor = care.view().successor();
            Treatment treatment = new Treatment(groups, care, owner, () -> {});
            return successor == null || blob.id().channel().equals(Channel.JOURNAL)
                    ? treatment.examine(blob.id())
                    : treatment.move(blob.id(), successor).thenApply(_ -> true);
        });
    }

    private CompletableFuture<Boolean> step() {
        List<GroupCare> all = membership.groups().stream()
                .map(state -> groups.care(state.view().id()))
                .toList();
        // No part can go to a home that is down. A sweep follows its return.
        all.stream()
                .filter(care -> care.view().down() != 0)
                .forEach(care -> care.backlog().defer());
        List<GroupCare> behind = all.stream()
                .filter(care -> care.view().down() == 0 && care.backlog().size() > 0)
                .toList();
        progress.expect(behind.stream().mapToLong(care -> care.backlog().size()).sum());
        if (behind.isEmpty()) {
            return Futures.inTurn(all, care -> care.backlog().withdrawNote(NOTE_QUIET))
                    .thenApply(_ -> false);
        }
        GroupCare care = behind.get(Math.floorMod(turn++, behind.size()));
        return Futures.all(care.backlog().next(STEP_BLOBS).stream()
                        .map(item -> mend(new BlobRef(item.blob(), care.view().id()))
                                .thenRun(() -> {
                                    care.backlog().settle(item);
                                    progress.advance(1);
                                }))
                        .toList())
                .thenApply(_ -> true);
    }
}

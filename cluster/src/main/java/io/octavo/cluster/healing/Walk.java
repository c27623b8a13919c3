package io.octavo.cluster.healing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.Census;
import io.octavo.cluster.group.GroupCare;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/**
 * Goes once through the blobs of a group, a page at a time. It drops the garbage that it meets, and hands on the rest.
 *
 * <p>A blob is garbage only if it lies under its owner's barrier and a snapshot taken after that barrier does not hold it
 * alive. One over the barrier may be part of an upload in progress, so it is cared for as far as it can be decoded.
 */
final class Walk {

    /**
     * A blob that is not garbage.
     *
     * @param doubted whether only reading it can tell its state: it should be here and seems lost, or did before
     */
    record Finding(BlobOwner owner, Census census, boolean doubted) {}

    /** Most stretches are short, and cost only their round trips, so several are read at once. */
    private static final int LANES = 6;

    private record Stretch(TabletId tablet, Channel channel) {
        BlobId start() {
            return BlobId.first(tablet, channel, Position.FIRST);
        }

        BlobId end() {
            return BlobId.first(tablet, new Channel(channel.number() + 1), Position.FIRST);
        }
    }

    private record Cursor(Stretch stretch, BlobOwner owner, Position barrier, BlobId from) {}

    private final GroupProxy groups;
    private final GroupCare care;
    private final Owners owners;
    private final Executor threads;
    private final Queue<Stretch> stretches = new ArrayDeque<>();
    private final Queue<Cursor> cursors = new ConcurrentLinkedQueue<>();

    Walk(GroupProxy groups, GroupCare care, List<TabletEntry> tablets, Owners owners, Executor threads) {
        this.owners = owners;
        this.groups = groups;
        this.care = care;
        this.threads = threads;
        for (TabletEntry tablet : tablets) {
            if (tablet.journalGroups().contains(care.view().id())) {
                stretches.add(new Stretch(tablet.id(), Channel.JOURNAL));
            }
            stretches.add(new Stretch(tablet.id(), Channel.CHECKPOINTS));
            stretches.add(new Stretch(tablet.id(), Channel.DATA));
        }
    }

    boolean isOver() {
        return cursors.isEmpty() && stretches.isEmpty();
    }

    CompletableFuture<List<Finding>> nextPage() {
        List<CompletableFuture<Cursor>> lanes = new ArrayList<>();
        // A long stretch has its further steps to itself, so that they stay short.
        if (!cursors.isEmpty()) {
            lanes.add(completedFuture(cursors.remove()));
        } else {
            while (lanes.size() < LANES && !stretches.isEmpty()) {
                lanes.add(begin(stretches.remove()));
            }
        }
        return Futures.all(lanes.stream()
                        .map(lane -> lane.thenComposeAsync(this::page, threads))
                        .toList())
                .thenApply(pages -> pages.stream().flatMap(List::stream).toList());
    }

    private CompletableFuture<Cursor> begin(Stretch stretch) {
        return owners.of(stretch.tablet)
                .thenCompose(owner -> owner.barrier(stretch.channel)
                        .thenCompose(barrier -> teach(new Cursor(stretch, owner, barrier, stretch.start()))));
    }

    /** A disk that was away or is new learns the journal's barrier here. */
    private CompletableFuture<Cursor> teach(Cursor at) {
        Marks.Barrier barrier = new Marks.Barrier(at.stretch.tablet, at.stretch.channel, at.barrier);
        return (at.stretch.channel.equals(Channel.JOURNAL) ? care.raise(barrier) : Futures.done()).thenApply(_ -> at);
    }

    private CompletableFuture<List<Finding>> page(Cursor at) {
        return at.owner
                .live(at.from, at.stretch.end())
                .thenCompose(live ->
                        care.list(at.from, live.end()).thenComposeAsync(page -> judge(at, live, page), threads));
    }

    private CompletableFuture<List<Finding>> judge(Cursor at, BlobOwner.Live live, GroupCare.Page page) {
        Set<BlobId> alive = new HashSet<>();
        NavigableSet<BlobId> expected = new TreeSet<>();
        Map<GroupId, Boolean> isHere = new HashMap<>();
        for (BlobRef blob : live.blobs()) {
            alive.add(blob.id());
            if (blob.id().compareTo(page.end()) < 0
                    && isHere.computeIfAbsent(blob.group(), group -> expects(group, at))) {
                expected.add(blob.id());
            }
        }

        List<Finding> findings = new ArrayList<>();
        List<BlobId> garbage = new ArrayList<>();
        for (Census census : page.blobs()) {
            BlobId blob = census.blob();
            boolean decodable = census.margin(care.view().species()) >= 0;
            if (!alive.contains(blob) && blob.position().isBefore(at.barrier)) {
                garbage.add(blob);
            } else {
                boolean doubted =
                        expected.remove(blob) && (!decodable || live.lost().contains(blob));
                findings.add(new Finding(at.owner, census, doubted));
            }
        }
        expected.forEach(blob -> findings.add(new Finding(at.owner, Census.ofNothing(blob), true)));

        if (!page.end().equals(at.stretch.end())) {
            cursors.add(new Cursor(at.stretch, at.owner, at.barrier, page.end()));
        }
        return care.drop(garbage).thenApply(_ -> findings);
    }

    /** While blobs move from one group to its successor, neither of the two can be expected to hold any. A journal stays. */
    private boolean expects(GroupId named, Cursor at) {
        return groups.care(named).view().id().equals(care.view().id())
                && (care.view().successor() == null || at.stretch.channel.equals(Channel.JOURNAL));
    }
}

package io.octavo.cluster.peers;

import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.disks.OpenDisk;
import io.octavo.cluster.group.GroupDirectory;
import io.octavo.cluster.group.GroupView;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * Lets other nodes use this one's disks. It serves a slot only as what this node's own map says it is, so a slot has its
 * generation and its fences before it answers, as it has for a local caller.
 */
public record DiskServer(LocalDisks disks, MapWatch maps, Supplier<ClusterMap> map, GroupDirectory directory) {
    public void serve(Network network) {
        for (Call<SlotCalls.To<SlotCalls.Put>, Nothing> call : List.of(SlotCalls.PUT, SlotCalls.PUT_LARGE)) {
            change(network, call, (disk, put) -> disk.put(put.part(), put.data(), put.writerGeneration()));
        }
        for (Call<SlotCalls.To<SlotCalls.Get>, PartAnswer> call : List.of(SlotCalls.GET, SlotCalls.GET_LARGE)) {
            answer(network, call, (disk, get) -> disk.get(get.part(), get.offset(), get.length()));
        }
        answer(network, SlotCalls.LIST, (disk, range) -> disk.list(range.from(), range.to(), range.limit()));
        change(network, SlotCalls.FENCE, VDisk::fence);
        change(network, SlotCalls.RAISE, VDisk::raise);
        change(network, SlotCalls.DELETE, VDisk::delete);
        answer(network, SlotCalls.MARKS, (disk, _) -> disk.marks());
        network.serve(
                SlotCalls.CREATE,
                to -> maps.reach(to.place().epoch())
                        .thenCompose(_ -> create(to.place(), to.question()))
                        .thenApply(_ -> Nothing.NOTHING));
        network.serve(
                SlotCalls.MARK_HEALED,
                to -> find(to.place())
                        .thenCompose(member -> markHealed(to.place(), member, to.question()))
                        .thenApply(_ -> Nothing.NOTHING));
    }

    private <T> void change(
            Network network,
            Call<SlotCalls.To<T>, Nothing> call,
            BiFunction<VDisk, T, CompletableFuture<Void>> change) {
        answer(network, call, (disk, question) -> change.apply(disk, question).thenApply(_ -> Nothing.NOTHING));
    }

    private <T, R> void answer(
            Network network, Call<SlotCalls.To<T>, R> call, BiFunction<VDisk, T, CompletableFuture<R>> request) {
        network.serve(call, to -> find(to.place()).thenCompose(disk -> request.apply(disk, to.question())));
    }

    private CompletableFuture<VDisk> find(SlotCalls.Place place) {
        GroupView view = directory.group(place.id().group());
        boolean isNews = view == null || view.generation() < place.id().groupGeneration();
        return (isNews ? maps.reach(place.epoch()) : Futures.done()).thenApply(_ -> resolve(place));
    }

    private VDisk resolve(SlotCalls.Place place) {
        VDiskId id = place.id();
        // The view is read last, so it is at least as new as the entry, and both are in the caller's generation.
        GroupEntry group = map.get().group(id.group()).orElse(null);
        GroupView view = directory.group(id.group());
        if (group == null
                || view == null
                || !view.id().equals(id.group())
                || group.generation() != id.groupGeneration()
                || view.generation() != id.groupGeneration()) {
            throw new StorageException(
                    Fault.STALE_GROUP, "group " + id.group() + " is in another generation than " + id);
        }
        for (int index = 0; index < group.seats().size(); index++) {
            GroupView.Member member = view.members().get(index);
            GroupEntry.Seat seat = group.seats().get(index);
            GroupView.Donor donor = member.donor();
            VDisk found = seat.slot().equals(place.slot())
                    ? member.disk()
                    : donor != null && place.slot().equals(seat.donor()) ? donor.disk() : null;
            if (found != null
                    && member.id().equals(id)
                    && NodeId.of(place.slot().disk()).equals(disks.node())) {
                return found;
            }
        }
        throw new StorageException(Fault.UNAVAILABLE, "slot " + place.slot() + " does not serve as " + id);
    }

    /** A call that comes late must not make a slot which has been lost since, and is to be rebuilt, pass for a new one. */
    private CompletableFuture<Void> create(SlotCalls.Place place, SlotCalls.Create create) {
        SlotId slot = place.slot();
        return opening(place, create.opening())
                .filter(_ -> !map.get().slotsOn(slot.disk()).contains(slot.number()))
                .orElseThrow(() -> new StorageException(Fault.UNAVAILABLE, "slot " + slot + " is not free any more"))
                .create(slot.number(), place.id(), create.rebuilding());
    }

    private CompletableFuture<Void> markHealed(SlotCalls.Place place, VDisk member, SlotCalls.Healed healed) {
        List<Marks.Fence> fences = map.get().fencesOf(place.id().group());
        return opening(place, healed.opening())
                .map(open -> open.markHealed(place.slot().number(), member, healed.doubt(), fences))
                .orElseGet(Futures::done);
    }

    private Optional<OpenDisk> opening(SlotCalls.Place place, long opening) {
        return disks.serving(place.slot().disk()).filter(open -> open.opening() == opening);
    }
}

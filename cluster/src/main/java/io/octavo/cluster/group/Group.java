package io.octavo.cluster.group;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** A view of a group, with what the proxy has learned about its disks under that generation. */
record Group(
        GroupView view,
        Reputation reads,
        Reputation writes,
        Backlog backlog,
        GroupDirectory directory,
        Scheduler scheduler) {
    Species species() {
        return view.species();
    }

    int size() {
        return view.members().size();
    }

    /** The members that are known to be down by now, one bit each. */
    int downByNow() {
        GroupView latest = directory.group(view.id());
        return latest != null && latest.id().equals(view.id()) && latest.generation() == view.generation()
                ? latest.down()
                : view.down();
    }

    /** Sends a request to a member, with its donor behind it. One that is known to be down fails at once. */
    <T> CompletableFuture<T> ask(int member, Function<VDisk, CompletableFuture<T>> request) {
        GroupView.Member target = view.members().get(member);
        VDisk disk = target.disk();
        if (disk == null) {
            return failedFuture(new Down(target.id()));
        }
        return request.apply(target.donor() == null ? disk : new Handover(disk, target.donorDisk()));
    }

    /** Bounds the wait for a request that no {@link Operation} watches. */
    <T> CompletableFuture<T> inTime(CompletableFuture<T> request) {
        return Futures.within(
                scheduler,
                Operation.DEADLINE,
                request,
                () -> new StorageException(Fault.UNAVAILABLE, "a disk of group " + view.id() + " does not answer"));
    }

    /** Stands for the answer of a disk that is down. It has no stack trace, since degraded groups make many. */
    private static final class Down extends RuntimeException {
        Down(VDiskId disk) {
            super(disk + " is down", null, false, false);
        }
    }
}

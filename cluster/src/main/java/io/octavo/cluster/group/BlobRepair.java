package io.octavo.cluster.group;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.erasure.Codec;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.cluster.quorum.Subgroup;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives one blob its parts at every home that is up, and a full quorum with the help of handoffs where one is down. A
 * part that exists elsewhere is copied; the others are decoded. A part leaves a handoff only once it is synced at home,
 * and the quorum does not need it there.
 */
final class BlobRepair {
    private final Group group;
    private final Codec codec;
    private final Census census;
    private final BlobId blob;
    private final int writerGeneration;
    private final Subgroup subgroup;
    private final Cells due;

    // Guarded by this.
    private Cells broughtHome = Cells.NONE;
    private @Nullable Throwable refusal;
    private int fullMembers;
    private boolean refusedOtherwise;

    BlobRepair(Group group, Codec codec, Census census, int writerGeneration) {
        this.group = group;
        this.codec = codec;
        this.census = census;
        this.writerGeneration = writerGeneration;
        blob = census.blob();
        subgroup = group.view().subgroupOf(blob);
        due = census.homesDue(group.view());
    }

    /** Does all that it can, and then fails if a home has refused its part. */
    CompletableFuture<Void> run() {
        return forEachLacking(this::copyHome)
                .thenCompose(_ -> stored().hasAll(due) && hasQuorum() ? completedFuture(stored()) : rebuild())
                .thenCompose(this::clearHandoffs)
                .thenCompose(_ -> outcome());
    }

    private CompletableFuture<Void> copyHome(int part) {
        return Shelf.allOf(group).stream()
                .filter(shelf -> shelf.holds(census, part) && (shelf.isDonor() || shelf.positionFor(blob) != part))
                .findFirst()
                .map(shelf -> shelf.read(blob, part)
                        .exceptionally(_ -> Optional.empty())
                        .thenCompose(
                                copy -> copy.map(data -> sendHome(part, data)).orElseGet(Futures::done)))
                .orElseGet(Futures::done);
    }

    /** Gives the cells that are stored afterwards. */
    private CompletableFuture<Cells> rebuild() {
        return BlobRead.salvaging(group, codec, blob)
                .thenApplyAsync(slices -> codec.split(group.species(), Bytes.concat(slices)), group.scheduler())
                .thenCompose(parts -> forEachLacking(part -> sendHome(part, parts.get(part)))
                        .thenCompose(_ -> hasQuorum()
                                ? completedFuture(stored())
                                : new BlobWrite(group, blob, parts, writerGeneration, stored()).placed()));
    }

    private CompletableFuture<Void> sendHome(int part, Bytes data) {
        BlobId id = PartFormat.id(blob, part);
        return group.inTime(group.ask(
                        subgroup.member(part), disk -> disk.put(id, PartFormat.wrap(id, data), writerGeneration)))
                .handle((_, failure) -> noteAnswer(part, failure))
                .thenAccept(_ -> {});
    }

    private CompletableFuture<?> clearHandoffs(Cells stored) {
        List<CompletableFuture<Void>> deletions = new ArrayList<>();
        Quorum.surplus(group.species(), stored)
                .forEach((position, part) -> deletions.add(group.inTime(group.ask(
                        subgroup.member(position), disk -> disk.delete(List.of(PartFormat.id(blob, part)))))));
        return Futures.all(deletions);
    }

    private CompletableFuture<?> forEachLacking(IntFunction<CompletableFuture<Void>> action) {
        List<CompletableFuture<Void>> actions = new ArrayList<>();
        due.minus(stored()).forEach((_, part) -> actions.add(action.apply(part)));
        return Futures.all(actions);
    }

    private boolean hasQuorum() {
        return Quorum.isReached(group.species(), stored());
    }

    private synchronized Cells stored() {
        return census.stored().minus(due).plus(broughtHome);
    }

    private synchronized Cells noteAnswer(int part, @Nullable Throwable failure) {
        if (failure == null) {
            broughtHome = broughtHome.with(part, part);
        } else {
            refusal = Futures.cause(failure);
            if (Fault.FULL.isOf(failure)) {
                fullMembers |= 1 << subgroup.member(part);
            } else {
                refusedOtherwise = true;
            }
        }
        return broughtHome;
    }

    private synchronized CompletableFuture<Void> outcome() {
        if (broughtHome.hasAll(due)) {
            return Futures.done();
        }
        Throwable last = requireNonNull(refusal);
        return CompletableFuture.failedFuture(refusedOtherwise ? last : new HomesFullException(fullMembers, last));
    }
}

package io.octavo.cluster.hashing;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.bao.Frontier;
import io.octavo.cluster.bao.Subtree;
import io.octavo.cluster.bao.TreeBuilder;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.keyed.TreeJob;
import io.octavo.cluster.keyed.TreeRequests;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.span.Slice;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Takes a job one step on: hashes the next stretch of its version, and commits that part of the tree with the place
 * reached. Two nodes may take the same step; the tablet takes the first.
 *
 * @param stepBytes how much a step hashes, in whole chunk groups; a crash loses no more work than that
 * @param inlineBytes a tree of up to this size gets no blob
 */
public record TreeSteps(
        TabletLink tablets, BlobStore blobs, Scheduler scheduler, JobReader reader, int stepBytes, int inlineBytes) {
    public static final int STEP_BYTES = 64 << 20;

    /** Completes with the number of bytes that it has hashed. */
    CompletableFuture<Long> take(TreeJob job) {
        blobs.requireRoom();
        long length = Math.min(stepBytes, job.bytesLeft());
        TreeBuilder builder = new TreeBuilder(Subtree.GROUP_BYTES, job.frontier());
        return Futures.done()
                .thenComposeAsync(_ -> reader.read(job, length, builder::update), scheduler)
                .thenCompose(isThere -> isThere ? commit(job, builder, length == job.bytesLeft()) : Futures.done())
                .exceptionallyCompose(failure -> Futures.cause(failure) instanceof RefusedException refused
                                && refused.refusal() == Refusal.CONDITION_FAILED
                        ? Futures.done()
                        : failedFuture(failure))
                .thenApply(_ -> length);
    }

    private CompletableFuture<Void> commit(TreeJob job, TreeBuilder builder, boolean isLast) {
        Function<NewContent, Request<Request.Done>> request;
        if (isLast) {
            Hash root = builder.finish();
            request = content -> new TreeRequests.Finish(job, content, root);
        } else {
            Frontier reached = builder.pause();
            request = content -> new TreeRequests.Extend(job, content, reached);
        }
        Bytes tree = builder.takeTree();
        if (tree.isEmpty() || job.treeBytes() <= inlineBytes) {
            return tablets.send(request.apply(new NewContent.Small(tree))).thenAccept(_ -> {});
        }
        return tablets.send(new ContentRequests.Reserve(job.name()))
                .thenComposeAsync(reservation -> commitBlob(reservation, tree, request), scheduler);
    }

    private CompletableFuture<Void> commitBlob(
            Reservation reservation, Bytes tree, Function<NewContent, Request<Request.Done>> request) {
        BlobRef blob = new BlobRef(reservation.blob(0, tree.length()), blobs.chooseGroup());
        NewContent content = new NewContent.InBlobs(reservation, List.of(new Slice.Stored(blob, 0, tree.length())));
        return blobs.put(blob, tree)
                .thenCompose(_ -> tablets.send(request.apply(content)))
                .thenAccept(_ -> {})
                .exceptionallyCompose(failure -> tablets.send(new ContentRequests.Abandon(reservation, List.of(blob)))
                        .thenCompose(_ -> failedFuture(failure)));
    }
}

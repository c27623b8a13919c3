package io.octavo.gateway.fetch;

import io.octavo.cluster.bao.MismatchException;
import io.octavo.cluster.bao.Proof;
import io.octavo.cluster.bao.ProofReader;
import io.octavo.cluster.bao.ProofReader.Group;
import io.octavo.cluster.bao.Subtree;
import io.octavo.cluster.blake3.Hash;
import io.octavo.gateway.command.TrustedIssuers;
import io.octavo.gateway.fetch.Ranges.Range;
import io.octavo.gateway.remote.RemoteClient;
import io.octavo.gateway.remote.RemoteException;
import io.octavo.gateway.remote.RemoteReply;
import io.octavo.gateway.remote.RemoteRequest;
import io.octavo.gateway.request.RequestHead;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An object on a server, of which only verified bytes are passed on. A connection that breaks is made again from where it
 * broke; a wrong byte ends the read.
 *
 * @param hashWait how long to wait for a server that is still hashing the object
 * @param onWait told each time that it is
 */
record ProvenObject(RemoteClient client, URI url, Hash hash, Duration hashWait, Runnable onWait) {
    private static final int FAILURES_IN_A_ROW_MAX = 5;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Duration HASH_POLL = Duration.ofSeconds(1);

    /** A presigned URL cannot take another parameter. */
    static boolean isPresigned(URI url) {
        return RequestHead.parseQuery(Objects.requireNonNullElse(url.getRawQuery(), "")).stream()
                .anyMatch(parameter -> Set.of("X-Amz-Signature", "Signature").contains(parameter.name()));
    }

    /** The last group, which proves the object's size. */
    Group lastGroup() throws IOException, InterruptedException {
        List<Group> groups = new ArrayList<>();
        read(null, groups::add);
        return groups.getLast();
    }

    /**
     * Passes on the groups of a range in order, each once.
     *
     * @param range on the bounds of groups; null for the last group
     */
    void read(@Nullable Range range, Consumer<Group> sink) throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        Range left = range;
        int failures = 0;
        while (true) {
            try (RemoteReply reply = client.call(request(left))) {
                ProofReader proof = open(reply, left);
                for (Group group = proof.next(); group != null; group = proof.next()) {
                    sink.accept(group);
                    left = left == null
                            ? null
                            : new Range(group.offset() + group.bytes().length(), left.to());
                    failures = 0;
                }
                return;
            } catch (IOException failure) {
                if (failure instanceof RemoteException refusal && refusal.code().equals("HashPending")) {
                    if (System.nanoTime() - startNanos >= hashWait.toNanos()) {
                        throw new IOException(
                                "the server is still hashing the object; --hash-wait waits longer", failure);
                    }
                    onWait.run();
                    Thread.sleep(HASH_POLL);
                } else if (isLasting(failure) || ++failures == FAILURES_IN_A_ROW_MAX) {
                    throw failure;
                } else {
                    Thread.sleep(FIRST_PAUSE.multipliedBy(1L << (failures - 1)));
                }
            }
        }
    }

    private RemoteRequest request(@Nullable Range range) {
        RemoteRequest request = RemoteRequest.of("GET", url)
                .header("Accept", Proof.MEDIA_TYPE)
                .header("Range", range == null ? "bytes=-1" : "bytes=" + range.from() + "-" + (range.to() - 1));
        return isPresigned(url) ? request : request.query("bao", "");
    }

    private ProofReader open(RemoteReply reply, @Nullable Range range) throws IOException {
        if (!Proof.MEDIA_TYPE.equals(reply.header("Content-Type"))) {
            throw new NoProofException();
        }
        return range == null
                ? new ProofReader(reply.body(), hash, Subtree.GROUP_BYTES, Long.MAX_VALUE, 1)
                : new ProofReader(reply.body(), hash, Subtree.GROUP_BYTES, range.from(), range.to() - range.from());
    }

    private static boolean isLasting(IOException failure) {
        return failure instanceof MismatchException
                || failure instanceof NoProofException
                || TrustedIssuers.haveRefused(failure)
                || (failure instanceof RemoteException refusal && !refusal.isTransient());
    }

    private static final class NoProofException extends IOException {
        NoProofException() {
            super("the server has answered without a proof; is the URL that of an object in Octavo?");
        }
    }
}

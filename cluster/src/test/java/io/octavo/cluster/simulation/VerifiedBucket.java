package io.octavo.cluster.simulation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.bao.Frontier;
import io.octavo.cluster.bao.Subtree;
import io.octavo.cluster.bao.TreeBuilder;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.decree.AuthorityRequests;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.hashing.Hashing;
import io.octavo.cluster.hashing.TreeSteps;
import io.octavo.cluster.keyed.BackfillRequests;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.keyed.TreeJob;
import io.octavo.cluster.keyed.TreeRequests;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.span.Opened;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A verified bucket that is written and hashed while the mishaps strike. An object's ETag is the seed of its bytes, so any
 * version that is found can be checked, whichever writes took effect.
 */
final class VerifiedBucket extends SimulatedBucket {
    private static final BucketId BUCKET = new BucketId(1);
    private static final int KEYS = 4;
    private static final int GROUP = Subtree.GROUP_BYTES;

    private @Nullable Server hashingIn;
    private @Nullable Routine hashing;
    private boolean verified;

    VerifiedBucket(Store store) {
        super(store);
    }

    @Override
    void act() {
        if (store.isUp()) {
            keepHashing();
            for (int n = 0; n < 2; n++) {
                ObjectName name = new ObjectName(BUCKET, "key" + machine.random.nextInt(KEYS));
                start(() ->
                        !verified && machine.oneIn(3) ? switchOn() : machine.oneIn(6) ? delete(name, null) : put(name));
            }
        }
    }

    /** For the calm: every version gets the right hash and tree. Then all are deleted, so that any rest is garbage. */
    @Override
    void settle() {
        keepHashing();
        store.await("the verified bucket is left alone", () -> underWay == 0);
        if (!verified) {
            machine.await(switchOn());
        }
        store.await("all is hashed", () -> {
            CompletableFuture<TreeRequests.Work> work =
                    send(new TreeRequests.ListWork(objectTablets().getFirst(), null));
            return !work.isCompletedExceptionally()
                    && work.join().jobs().isEmpty()
                    && work.join().backfills().isEmpty();
        });
        machine.await(hashing.stop());
        for (ObjectSummary version : machine.await(send(
                        new ObjectRequests.ListVersions(Points.first(BUCKET), new ListQuery("", "", "", 1000), null)))
                .entries()) {
            ObjectName name = new ObjectName(BUCKET, version.key());
            if (!version.version().deleteMarker()) {
                check(name, version);
            }
            machine.await(delete(name, version.version().id()));
        }
    }

    private void check(ObjectName name, ObjectSummary version) {
        TreeBuilder expected = new TreeBuilder(GROUP, Frontier.START);
        expected.update(bytesOf(Long.parseLong(version.digests().etag()), (int) version.size()));
        Opened tree = machine.await(
                        send(new TreeRequests.Open(name, version.version().id(), expected.finish())))
                .orElseThrow(() -> machine.chronicle.violation(version + " lacks its hash, or has a wrong one", null));
        if (!machine.await(read(name, tree)).equals(expected.takeTree())) {
            throw machine.chronicle.violation(version + " has a wrong tree", null);
        }
    }

    /** The routine, and the requests under way, die with the process. */
    private void keepHashing() {
        Server server = store.server();
        if (!server.equals(hashingIn)) {
            hashingIn = server;
            underWay = 0;
            Progress progress = server.background.progress(Progress.Unit.BYTES);
            TreeSteps steps = new TreeSteps(this, server.coordinator.blobs(), machine, this::read, GROUP, 128);
            hashing = new Routine(
                    "Hashing", machine, Hashing.PAUSE, new Hashing(steps, this::objectTablets, progress)::step);
            hashing.start();
        }
    }

    private CompletableFuture<?> switchOn() {
        return send(new AuthorityRequests.Amend(BUCKET, new RuleChange.SetVersioning(machine.oneIn(2))))
                .thenCompose(_ -> send(new AuthorityRequests.Amend(BUCKET, new RuleChange.SetVerified(true))))
                .thenCompose(_ -> send(new BackfillRequests.Begin(BUCKET)))
                .thenRun(() -> verified = true);
    }

    private CompletableFuture<?> put(ObjectName name) {
        long seed = machine.random.nextLong();
        Bytes bytes = bytesOf(seed, machine.random.nextInt(1, 6 * GROUP));
        TreeBuilder tree = new TreeBuilder(GROUP, Frontier.START);
        tree.update(bytes);
        Hash root = tree.finish();
        return commit(name, bytes, content -> {
            ObjectRequests.Put put = new ObjectRequests.Put(
                    name, content, ATTRIBUTES, new Digests(Long.toString(seed), null), Condition.NONE);
            return machine.oneIn(4) ? new TreeRequests.PutHashed(put, root, tree.takeTree()) : put;
        });
    }

    private CompletableFuture<Boolean> read(TreeJob job, long length, Consumer<Bytes> sink) {
        return send(new ObjectRequests.Open(job.name(), job.version()))
                .thenCompose(found -> found.isEmpty()
                        ? completedFuture(false)
                        : read(job.name(), found.get().content()).thenApply(bytes -> {
                            boolean isThere = job.isOf(found.get().info());
                            if (isThere) {
                                sink.accept(bytes.slice((int) job.frontier().done(), (int) length));
                            }
                            return isThere;
                        }));
    }
}

package io.octavo.cluster.client;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.bao.Proof;
import io.octavo.cluster.bao.ProofReader;
import io.octavo.cluster.bao.ProofWriter;
import io.octavo.cluster.bao.Subtree;
import io.octavo.cluster.blake3.Blake3;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.hashing.Hashing;
import io.octavo.cluster.hashing.JobReader;
import io.octavo.cluster.hashing.TreeSteps;
import io.octavo.cluster.keyed.TreeRequests;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;

/** What the tests of verified buckets do with a rig. Its background hashing runs only when they say so. */
record Trees(CatalogRig rig) {
    static final int GROUP = Subtree.GROUP_BYTES;

    void setVerified(boolean verified) {
        rig.buckets().setVerified(rig.buckets().find("bucket").orElseThrow(), verified);
    }

    ObjectInfo put(String key, Bytes bytes) {
        try (Draft draft = rig.objects().hashingDraft(rig.name(key), bytes.length() % 2 == 0 ? bytes.length() : -1)) {
            for (int done = 0; done < bytes.length(); done += 100_000) {
                draft.write(bytes.slice(done, Math.min(100_000, bytes.length() - done)));
            }
            return rig.objects().put(draft, CatalogRig.ATTRIBUTES, CatalogRig.digests(bytes), Condition.NONE);
        }
    }

    ObjectInfo copy(String from, long offset, String to) {
        try (Download source = rig.objects().open(rig.name(from), null).orElseThrow();
                Draft draft =
                        rig.objects().hashingDraft(rig.name(to), source.info().size() - offset)) {
            draft.share(source, offset, source.info().size() - offset);
            return rig.objects().put(draft, CatalogRig.ATTRIBUTES, source.info().digests(), Condition.NONE);
        }
    }

    Hashing hashing(int stepBytes, JobReader reader) {
        TabletLink link = rig.tablets.link();
        TreeSteps steps =
                new TreeSteps(link, rig.group.store(), rig.scheduler, reader, stepBytes, TreeRequests.INLINE_BYTES_MAX);
        return new Hashing(steps, link::objectTablets, new Progress(rig.scheduler, Progress.Unit.BYTES));
    }

    Hashing hashing(int stepBytes) {
        return hashing(stepBytes, JobReader.of(rig.objects()));
    }

    void hashAll() {
        Futures.await(Futures.repeat(hashing(64 * GROUP)::step));
    }

    /** An object that has been appended to is hashed only once it has rested. */
    void awaitHash(String key) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofMinutes(1))
                .until(() -> {
                    hashAll();
                    return verityOf(key) instanceof Verity.Known;
                });
    }

    /** The disks may hold more: a restart can leave an orphan of Flush, and the rig has no sweep. */
    void awaitNoLiveBlob() {
        await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofMinutes(1))
                .untilAsserted(
                        () -> assertThat(rig.tablets.runningTablets().stream().map(this::liveBlobs))
                                .containsOnly(0L));
    }

    private long liveBlobs(TabletId id) {
        Bytes table = RowFormat.key(Tags.LIVE).finish();
        return Futures.await(rig.tablets.deliver(
                id,
                new Target.Named(id),
                contents -> completedFuture(contents.tablet().read(rows -> RowFormat.count(rows, table)))));
    }

    Verity verityOf(String key) {
        return rig.objects().head(rig.name(key), null).orElseThrow().verity();
    }

    /** Checks the version's hash, and that its stored tree proves it from an offset on. */
    void assertProves(String key, VersionId version, Bytes expected, int offset) {
        Hash root = Blake3.fastest().hash(expected);
        Proof proof = Proof.of(Subtree.root(expected.length(), GROUP), offset, Long.MAX_VALUE);
        Encoder encoded = new Encoder();
        try (Download data = rig.objects().open(rig.name(key), version).orElseThrow()) {
            assertThat(data.info().verity()).as(key).isEqualTo(new Verity.Known(root));
            try (Download tree =
                    rig.objects().openTree(rig.name(key), data.info()).orElseThrow()) {
                data.read(
                        proof.from(),
                        proof.to() - proof.from(),
                        new ProofWriter(proof, (at, length) -> CatalogRig.read(tree, at, length), encoded::raw));
            }
            ProofReader reader = new ProofReader(
                    new ByteArrayInputStream(encoded.finish().toArray()), root, GROUP, offset, Long.MAX_VALUE);
            long proven = proof.from();
            for (ProofReader.Group group = reader.next(); group != null; group = reader.next()) {
                proven += group.bytes().length();
            }
            assertThat(proven).isEqualTo(expected.length());
        } catch (IOException mismatch) {
            throw new AssertionError(key, mismatch);
        }
    }
}

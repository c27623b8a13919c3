package io.octavo.gateway.object;

import io.octavo.cluster.bao.Proof;
import io.octavo.cluster.bao.ProofWriter;
import io.octavo.cluster.bao.Subtree;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Verified streaming over S3: the header that gives an object's BLAKE3 hash, and ranges with their proofs. */
final class Proofs {
    private static final String HASH_HEADER = "x-octavo-blake3";
    private static final String RANGE_HEADER = "x-octavo-proven-range";

    /** Parents and chunk groups go to the socket in pieces of about this size. */
    private static final int PIECE_BYTES = 96 << 10;

    private final StoredObjects objects;

    Proofs(StoredObjects objects) {
        this.objects = objects;
    }

    /** Whether an object of this bucket with these attributes has a hash, or is going to. */
    static boolean areKept(Bucket bucket, Attributes attributes) {
        return bucket.settings().containsKey(BucketSetting.VERIFIED) && attributes.encryption() == null;
    }

    static void announce(Call call, ObjectInfo object) {
        if (object.verity() instanceof Verity.Known(Hash root)) {
            call.response().header(HASH_HEADER, root.toString());
        } else if (isPending(call, object)) {
            call.response().header(HASH_HEADER, "pending");
        }
    }

    /** A presigned URL cannot take another parameter, so a header may ask instead. */
    static boolean isAsked(Call call) {
        return call.head().hasParameter("bao")
                || Proof.MEDIA_TYPE.equals(call.headers().get("accept"));
    }

    void send(Call call, Download download, ByteRange range) {
        ObjectInfo object = download.info();
        if (!(object.verity() instanceof Verity.Known)) {
            if (object.verity() == null && isPending(call, object)) {
                // It need not wait for the walk over its bucket, or for the copy of a template, to get to it.
                objects.rebuildTree(call.objectName(), object);
            }
            throw isPending(call, object) ? pending() : noHash(object);
        }
        Proof proof = Proof.of(Subtree.root(object.size(), Subtree.GROUP_BYTES), range.offset(), range.length());
        ByteRange proven = new ByteRange(proof.from(), proof.to() - proof.from());
        try (Download tree = objects.openTree(call.objectName(), object)
                .orElseThrow(
                        () -> S3Error.SERVICE_UNAVAILABLE.exception("The object has just been replaced. Try again."))) {
            announce(call, object);
            // A cache would take it for the object's own bytes, whatever the range.
            call
                    .response()
                    .header("Content-Type", Proof.MEDIA_TYPE)
                    .header("Cache-Control", "no-store")
                    .header(RANGE_HEADER, object.size() == 0 ? null : proven.contentRange(object.size()))
                    .stream(proof.encodedBytes(), sink -> {
                Pieces out = new Pieces(sink, proof.encodedBytes());
                ProofWriter writer = new ProofWriter(proof, (offset, length) -> read(call, tree, offset, length), out);
                download.read(proven.offset(), proven.length(), writer);
            });
        }
    }

    /** A tree follows from its object, so one that is lost is built again. */
    private Bytes read(Call call, Download tree, long offset, int length) {
        Encoder read = new Encoder(length);
        try {
            tree.read(offset, length, read::raw);
        } catch (StorageException failure) {
            if (failure.fault() != Fault.LOST) {
                throw failure;
            }
            objects.rebuildTree(call.objectName(), tree.info());
            throw pending();
        }
        return read.finish();
    }

    private static boolean isPending(Call call, ObjectInfo object) {
        return object.verity() != null || areKept(call.bucket(), object.attributes());
    }

    private static S3Exception pending() {
        return S3Error.HASH_PENDING.exception().withHeader("Retry-After", "1");
    }

    private static S3Exception noHash(ObjectInfo object) {
        return S3Error.NO_HASH.exception(
                object.attributes().encryption() == null
                        ? "The object has no BLAKE3 hash. 'octavo bucket set BUCKET --verified on' gives it one."
                        : "An encrypted object has no BLAKE3 hash.");
    }

    /** Joins small slices, and passes the last piece on when the whole length has come. */
    private static final class Pieces implements Consumer<Bytes> {
        private final Consumer<Bytes> sink;
        private final List<Bytes> waiting = new ArrayList<>();
        private int waitingBytes;
        private long owedBytes;

        Pieces(Consumer<Bytes> sink, long length) {
            this.sink = sink;
            owedBytes = length;
        }

        @Override
        public void accept(Bytes slice) {
            waiting.add(slice);
            waitingBytes += slice.length();
            owedBytes -= slice.length();
            if (waitingBytes >= PIECE_BYTES || owedBytes == 0) {
                sink.accept(Bytes.concat(waiting));
                waiting.clear();
                waitingBytes = 0;
            }
        }
    }
}

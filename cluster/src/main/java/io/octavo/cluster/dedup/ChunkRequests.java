package io.octavo.cluster.dedup;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.chunk.ChunkRows;
import io.octavo.cluster.chunk.IndexPoints;
import io.octavo.cluster.chunk.OpenClaim;
import io.octavo.cluster.chunk.ThinnedPacks;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.keyed.KeyedRows;
import io.octavo.cluster.ledger.Losses;
import io.octavo.cluster.ledger.Reservations;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The requests about chunks. One that lists chunks goes to the tablet of the first, which deals with those in its range and
 * answers with that range.
 */
public final class ChunkRequests {
    private ChunkRequests() {}

    /**
     * Where the stored ones among some chunks lie.
     *
     * @param hold what keeps their packs alive, if that was asked for
     */
    public record Found(
            KeyRange range,
            Map<Hash, Slice.Stored> places,
            @Nullable Serial hold) {}

    /**
     * The bytes of a chunk in a pack that has been synced.
     *
     * @param instead a pack out of which the chunk is to move
     */
    public record Placement(
            Hash hash, Slice.Stored slice, @Nullable BlobId instead) {}

    /** What the owner of a blob knows of it. */
    public enum Fate {
        /** Its reservation is open, so it may yet get a tag, even after it has lost one. */
        UNDECIDED,
        ALIVE,
        /** Alive, but beyond repair. */
        LOST,
        /** For good. */
        DEAD
    }

    private static <T> List<T> within(KeyRange range, BucketId bucket, List<T> items, Function<T, Hash> hash) {
        return items.stream()
                .filter(item -> range.contains(IndexPoints.of(bucket, hash.apply(item))))
                .toList();
    }

    private static Map<Hash, Slice.Stored> locate(Rows rows, BucketId bucket, List<Hash> hashes) {
        Map<Hash, Slice.Stored> places = new LinkedHashMap<>();
        hashes.forEach(hash -> ChunkRows.locate(rows, bucket, hash).ifPresent(place -> places.put(hash, place)));
        return places;
    }

    /** Keeps chunks for sectors, and says which of them are stored. */
    public record Claim(BucketId bucket, List<Use> uses) implements Request.Change<Found>, Addressed.ToPoint {
        @Override
        public Bytes point() {
            return IndexPoints.of(bucket, uses.getFirst().hash());
        }

        @Override
        public Found apply(ContentChange change) {
            if (change.storeIsFull()) {
                throw new StorageException(Fault.FULL, "the disks are full; delete objects or add a disk");
            }
            Transaction rows = change.rows();
            KeyRange range = KeyRange.of(rows);
            List<Use> here = within(range, bucket, uses, Use::hash);
            here.forEach(use -> ChunkRows.claim(rows, bucket, use));
            new OpenClaim(rows.nextSerial(), bucket, here).put(rows);
            return new Found(
                    range, locate(rows, bucket, here.stream().map(Use::hash).toList()), null);
        }
    }

    /** Says where chunks lie. The reservation is for this request alone; the pack has one of its own. */
    public record Place(BucketId bucket, Reservation reservation, List<Placement> placements)
            implements Request.Commit<KeyRange>, Addressed.ToPoint {
        @Override
        public Bytes point() {
            return IndexPoints.of(bucket, placements.getFirst().hash());
        }

        @Override
        public NewContent content() {
            return new NewContent.InBlobs(
                    reservation, placements.stream().map(Placement::slice).toList());
        }

        @Override
        public KeyRange apply(ContentChange change) {
            KeyRange range = KeyRange.of(change.rows());
            List<Placement> here = within(range, bucket, placements, Placement::hash);
            Iterator<Span> extents = change.tag(
                            reservation, here.stream().map(Placement::slice).toList())
                    .iterator();
            here.forEach(placement -> ChunkRows.place(
                    change.rows(), bucket, placement.hash, (Span.Extent) extents.next(), placement.instead));
            return range;
        }
    }

    /** Finds chunks, and if asked holds their packs against Repacking. */
    public record Locate(BucketId bucket, List<Hash> hashes, boolean hold)
            implements Request.Query<Found>, Addressed.ToPoint {
        @Override
        public Bytes point() {
            return IndexPoints.of(bucket, hashes.getFirst());
        }

        @Override
        public Found answer(ContentRead read) {
            KeyRange range = KeyRange.of(read.rows());
            Map<Hash, Slice.Stored> places = locate(read.rows(), bucket, within(range, bucket, hashes, hash -> hash));
            return new Found(range, places, hold ? read.hold(List.copyOf(places.values())) : null);
        }
    }

    /** Ends uses whose sectors are dead or spent. */
    public record Release(BucketId bucket, List<Use> uses) implements Request.Change<KeyRange>, Addressed.ToPoint {
        @Override
        public Bytes point() {
            return IndexPoints.of(bucket, uses.getFirst().hash());
        }

        @Override
        public KeyRange apply(ContentChange change) {
            KeyRange range = KeyRange.of(change.rows());
            within(range, bucket, uses, Use::hash).forEach(use -> ChunkRows.release(change.rows(), bucket, use));
            return range;
        }
    }

    /**
     * The same for spent sectors that cannot be read, a page of all uses at a time. Answers where to go on.
     *
     * @param from the key of a row, or a bound between such keys
     */
    public record Purge(Bytes from, List<BlobId> sectors) implements Request.Change<Bytes>, Addressed.ToPoint {
        @Override
        public Bytes point() {
            return KeyedRows.pointOf(from);
        }

        @Override
        public Bytes apply(ContentChange change) {
            return ChunkRows.purge(change.rows(), KeyRange.of(change.rows()), from, sectors);
        }
    }

    /** Tells the owner of a pack that a bucket has lost chunks of it. */
    public record Thin(BucketId bucket, BlobId pack) implements Request.Change<Request.Done>, Addressed.ToTablet {
        @Override
        public TabletId tablet() {
            return pack.tablet();
        }

        @Override
        public Done apply(ContentChange change) {
            ThinnedPacks.addOwn(change.rows(), bucket, pack);
            return Done.DONE;
        }
    }

    /** Asks a tablet after some of its own blobs. */
    public record Judge(TabletId tablet, List<BlobId> blobs) implements Request.Query<List<Fate>>, Addressed.ToTablet {
        @Override
        public List<Fate> answer(ContentRead read) {
            return blobs.stream().map(blob -> fateOf(read.rows(), blob)).toList();
        }

        private static Fate fateOf(Rows rows, BlobId blob) {
            if (Reservations.covers(rows, blob)) {
                return Fate.UNDECIDED;
            }
            if (!Tags.isLive(rows, blob)) {
                return Fate.DEAD;
            }
            return Losses.has(rows, blob) ? Fate.LOST : Fate.ALIVE;
        }
    }
}

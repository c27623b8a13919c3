package io.octavo.cluster.protocol;

import static io.octavo.cluster.protocol.Contents.BLOB_ID;
import static io.octavo.cluster.protocol.Contents.RESERVATION;
import static io.octavo.cluster.protocol.Contents.SERIAL;
import static io.octavo.cluster.protocol.Contents.STORED;
import static io.octavo.cluster.protocol.Contents.TABLET;
import static io.octavo.cluster.protocol.Values.BUCKET_ID;
import static io.octavo.cluster.protocol.Values.DONE;
import static io.octavo.cluster.wire.Format.BYTES;
import static io.octavo.cluster.wire.Format.FLAG;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.dedup.ChunkRequests.Claim;
import io.octavo.cluster.dedup.ChunkRequests.Fate;
import io.octavo.cluster.dedup.ChunkRequests.Found;
import io.octavo.cluster.dedup.ChunkRequests.Judge;
import io.octavo.cluster.dedup.ChunkRequests.Locate;
import io.octavo.cluster.dedup.ChunkRequests.Place;
import io.octavo.cluster.dedup.ChunkRequests.Placement;
import io.octavo.cluster.dedup.ChunkRequests.Purge;
import io.octavo.cluster.dedup.ChunkRequests.Release;
import io.octavo.cluster.dedup.ChunkRequests.Thin;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import java.util.List;

/** The requests about the chunks of deduplicated buckets: codes 256 to 271. */
final class ChunkKinds {
    private static final Format<Hash> HASH = new Format<>(Hash::encode, Hash::decode);
    private static final Format<List<Use>> USES = new Format<>(Use::encode, Use::decode).list();
    private static final Format<KeyRange> RANGE = new Format<>(KeyRange::encode, KeyRange::decode);
    private static final Format<Found> FOUND = Records.of(
            Found::new, RANGE.field(Found::range), HASH.mapTo(STORED).field(Found::places), SERIAL.orNull(Found::hold));
    private static final Format<Placement> PLACEMENT = Records.of(
            Placement::new,
            HASH.field(Placement::hash),
            STORED.field(Placement::slice),
            BLOB_ID.orNull(Placement::instead));

    static final List<Kind<?, ?>> ALL = List.of(
            new Kind<>(
                    256,
                    Claim.class,
                    Records.of(Claim::new, BUCKET_ID.field(Claim::bucket), USES.field(Claim::uses)),
                    FOUND),
            new Kind<>(
                    257,
                    Place.class,
                    Records.of(
                            Place::new,
                            BUCKET_ID.field(Place::bucket),
                            RESERVATION.field(Place::reservation),
                            PLACEMENT.list().field(Place::placements)),
                    RANGE),
            new Kind<>(
                    258,
                    Locate.class,
                    Records.of(
                            Locate::new,
                            BUCKET_ID.field(Locate::bucket),
                            HASH.list().field(Locate::hashes),
                            FLAG.field(Locate::hold)),
                    FOUND),
            new Kind<>(
                    259,
                    Release.class,
                    Records.of(Release::new, BUCKET_ID.field(Release::bucket), USES.field(Release::uses)),
                    RANGE),
            new Kind<>(
                    260,
                    Purge.class,
                    Records.of(
                            Purge::new, BYTES.field(Purge::from), BLOB_ID.list().field(Purge::sectors)),
                    BYTES),
            new Kind<>(
                    261,
                    Judge.class,
                    Records.of(
                            Judge::new,
                            TABLET.field(Judge::tablet),
                            BLOB_ID.list().field(Judge::blobs)),
                    Format.of(Fate.class).list()),
            new Kind<>(
                    262,
                    Thin.class,
                    Records.of(Thin::new, BUCKET_ID.field(Thin::bucket), BLOB_ID.field(Thin::pack)),
                    DONE));

    private ChunkKinds() {}
}

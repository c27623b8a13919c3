package io.octavo.cluster.chunk;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.model.BucketId;
import io.octavo.storage.blob.BlobId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lists the chunks of one upload in sectors, which are blobs of its reservation. For one thread. */
public final class BlockMap {
    private final BucketId bucket;
    private final Reservation reservation;
    private final List<Chunk> open = new ArrayList<>();
    private final Map<Hash, Integer> bytesInOpen = new HashMap<>();
    private final List<Closed> closed = new ArrayList<>();
    private int number;

    /** A sector that takes no more, and the blob that it is to be. */
    public record Closed(BlobId id, Sector sector) {}

    public BlockMap(BucketId bucket, Reservation reservation) {
        this.bucket = bucket;
        this.reservation = reservation;
    }

    /** Returns what has to be claimed before the upload commits. */
    public Use add(Chunk chunk) {
        open.add(chunk);
        Use use = new Use(chunk.hash(), blob(0), bytesInOpen.merge(chunk.hash(), chunk.length(), Integer::sum));
        if (open.size() == Sector.CHUNKS_MAX) {
            closeSector();
        }
        return use;
    }

    public void closeSector() {
        if (!open.isEmpty()) {
            Sector sector = new Sector(bucket, List.copyOf(open));
            closed.add(new Closed(blob(sector.encode().length()), sector));
            open.clear();
            bytesInOpen.clear();
            number++;
        }
    }

    /** Those that have been closed since the last call. */
    public List<Closed> takeClosed() {
        List<Closed> taken = List.copyOf(closed);
        closed.clear();
        return taken;
    }

    private BlobId blob(int size) {
        return reservation.blob(Sectors.FIRST_COOKIE + number, size);
    }
}

package io.octavo.cluster.disks;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.Comparator;

/**
 * The cluster map as one label holds it. Each start of the store has a term of its own.
 *
 * @param promised the latest term that has announced itself to this label
 * @param term the term that wrote the map
 */
public record MapCopy(long promised, long term, ClusterMap map) {
    /** A later term beats a higher epoch, which a start that crashed may have left on a few labels only. */
    public static final Comparator<MapCopy> AGE = Comparator.comparingLong(MapCopy::term)
            .thenComparingLong(copy -> copy.map().epoch());

    private static final int VERSION = 1;

    public static MapCopy decode(Bytes bytes) {
        Decoder in = new Decoder(bytes);
        in.version("the label's copy of the cluster map", VERSION);
        MapCopy copy = new MapCopy(in.u64(), in.u64(), ClusterMap.decode(in));
        in.expectEnd();
        return copy;
    }

    public Bytes encode() {
        Encoder out = new Encoder().u8(VERSION).u64(promised).u64(term);
        map.encode(out);
        return out.finish();
    }
}

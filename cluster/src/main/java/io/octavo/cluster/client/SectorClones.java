package io.octavo.cluster.client;

import io.octavo.cluster.chunk.BlockMap;
import io.octavo.cluster.chunk.Sector;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.span.Slice;
import java.util.List;

/** Gives a draft of a clone sectors of its own, and its bucket's index the chunks that they list. No chunk is read. */
record SectorClones(DataPath path, BucketId bucket, BlockMap map) {
    /** A row names its sectors whole, so a clone of a whole object meets no others. */
    BlockMap.Closed cloneOf(Slice.Stored slice) {
        Sector source = path.scheduler().await(path.chunkReader().sector(slice.blob()));
        if (!source.sliceOf(slice.blob()).equals(slice)) {
            throw new IllegalArgumentException(slice + " is not a whole sector");
        }
        List<Use> uses = source.chunks().stream().map(map::add).toList();
        path.scheduler().await(path.chunkWriter().share(source, bucket, uses));
        map.closeSector();
        return map.takeClosed().getFirst();
    }
}

package io.octavo.cluster.chunk;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.span.Slice;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A stretch of an object's block map, stored as a blob of its own. The blob stands for the bytes of its chunks, which
 * extents and slices address as if they followed its end. So whoever takes such a slice for a plain one gets an error,
 * and never wrong bytes.
 */
public record Sector(BucketId bucket, List<Chunk> chunks) {
    public static final int CHUNKS_MAX = 128;

    private static final int VERSION = 1;

    /** The part of a chunk that a slice covers. */
    public record Cut(Chunk chunk, int offset, int length) {
        public boolean isWhole() {
            return length == chunk.length();
        }
    }

    public static Sector decode(Bytes bytes) {
        Decoder in = new Decoder(bytes);
        in.version("a sector", VERSION);
        Sector sector = new Sector(new BucketId(in.varint()), in.list(Chunk::decode));
        in.expectEnd();
        return sector;
    }

    public Bytes encode() {
        return new Encoder()
                .u8(VERSION)
                .varint(bucket.value())
                .list(chunks, Chunk::encode)
                .finish();
    }

    /** All the bytes that it stands for. */
    public Slice.Stored sliceOf(BlobRef blob) {
        return new Slice.Stored(
                blob, blob.id().size(), chunks.stream().mapToInt(Chunk::length).sum());
    }

    /** What a slice of its blob is made of, in order. */
    public List<Cut> cutsOf(Slice.Stored slice) {
        Slice.Stored all = sliceOf(slice.blob());
        int from = Objects.checkFromIndexSize(slice.offset() - all.offset(), slice.length(), all.length());
        List<Cut> cuts = new ArrayList<>();
        int start = 0;
        for (Chunk chunk : chunks) {
            int first = Math.max(0, from - start);
            int end = Math.min(chunk.length(), from + slice.length() - start);
            if (first < end) {
                cuts.add(new Cut(chunk, first, end - first));
            }
            start += chunk.length();
        }
        return cuts;
    }
}

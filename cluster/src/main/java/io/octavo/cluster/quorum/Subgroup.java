package io.octavo.cluster.quorum;

import io.octavo.storage.blob.BlobId;

/** The members of a group that may hold a blob: a run that starts where the hash of its identity points, and wraps. */
public record Subgroup(int first, int groupSize) {
    public static Subgroup of(BlobId blob, int groupSize) {
        long position = (long) blob.position().generation() << 32
                | Integer.toUnsignedLong(blob.position().step());
        long rest = (long) blob.channel().number() << 24 | blob.cookie();
        long hash = mix(mix(mix(blob.tablet().value()) ^ position) ^ rest);
        return new Subgroup((int) Long.remainderUnsigned(hash, groupSize), groupSize);
    }

    public int member(int position) {
        return (first + position) % groupSize;
    }

    public int position(int member) {
        return Math.floorMod(member - first, groupSize);
    }

    /** The finalizer of SplitMix64. It is part of the stored format: parts are looked for where it put them. */
    private static long mix(long value) {
        long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 31);
    }
}

package io.octavo.cluster.quorum;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.blob.BlobId;

/**
 * The members of a group that may hold a blob: a run that starts where the hash of its identity points, and wraps. It
 * takes one member of each realm before it takes the next of any.
 */
public record Subgroup(int first, int realms, int domains) {
    public static Subgroup of(BlobId blob, Species species, int groupSize) {
        long position = (long) blob.position().generation() << 32
                | Integer.toUnsignedLong(blob.position().step());
        long rest = (long) blob.channel().number() << 24 | blob.cookie();
        long hash = mix(mix(mix(blob.tablet().value()) ^ position) ^ rest);
        return new Subgroup(
                (int) Long.remainderUnsigned(hash, groupSize), species.realms(), groupSize / species.realms());
    }

    public int member(int position) {
        return (first + position) % realms * domains + (first / realms + position / realms) % domains;
    }

    public int position(int member) {
        return Math.floorMod(member - first / realms, domains) * realms
                + Math.floorMod(member / domains - first, realms);
    }

    /** The finalizer of SplitMix64. It is part of the stored format: parts are looked for where it put them. */
    private static long mix(long value) {
        long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 31);
    }
}

package io.octavo.cluster.bao;

import io.octavo.cluster.blake3.Blake3;
import io.octavo.cluster.blake3.Hash;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.util.ArrayList;
import java.util.List;

/** Hashes an input as it streams by, and yields its stored tree piece by piece. For one thread at a time. */
public final class TreeBuilder {
    private final int groupBytes;
    private final List<Hash> peaks;
    private long done;
    private Encoder parents = new Encoder();

    /** The latest group waits here until it is known whether it is the last. */
    private final byte[] pending;

    private int pendingBytes;

    public TreeBuilder(int groupBytes, Frontier from) {
        if (from.done() % groupBytes != 0 || from.peaks().size() != Long.bitCount(from.done())) {
            throw new IllegalArgumentException(from + " is no place in a tree");
        }
        this.groupBytes = groupBytes;
        peaks = new ArrayList<>(from.peaks());
        done = from.done();
        pending = new byte[groupBytes];
    }

    public void update(Bytes input) {
        int topUp = pendingBytes == 0 ? 0 : Math.min(input.length(), groupBytes - pendingBytes);
        keep(input.slice(0, topUp));
        Bytes rest = input.sliceFrom(topUp);
        if (!rest.isEmpty()) {
            hashPending();
            int whole = (rest.length() - 1) / groupBytes * groupBytes;
            hashGroups(rest.slice(0, whole));
            keep(rest.sliceFrom(whole));
        }
    }

    /** Where a later builder can go on. The input must stand at the end of a group, and must not end there. */
    public Frontier pause() {
        if (pendingBytes % groupBytes != 0) {
            throw new IllegalStateException("the input stands inside a chunk group");
        }
        hashPending();
        return new Frontier(done, peaks);
    }

    /** Ends the input, and gives its BLAKE3 hash. */
    public Hash finish() {
        if (pendingBytes == 0 && done > 0) {
            throw new IllegalStateException("the input ends where it was paused");
        }
        Hash value = Blake3.fastest().subtree(Bytes.wrap(pending, 0, pendingBytes), done, peaks.isEmpty());
        while (!peaks.isEmpty()) {
            Hash left = peaks.removeLast();
            value = join(left, value, peaks.isEmpty());
        }
        return value;
    }

    /** The stretch of the stored tree that has been made since this was last called. */
    public Bytes takeTree() {
        Bytes made = parents.finish();
        parents = new Encoder();
        return made;
    }

    private void keep(Bytes bytes) {
        bytes.copyTo(pending, pendingBytes);
        pendingBytes += bytes.length();
    }

    private void hashPending() {
        hashGroups(Bytes.wrap(pending, 0, pendingBytes));
        pendingBytes = 0;
    }

    /** Each trailing zero in the count of groups is a subtree that the latest has filled. */
    private void hashGroups(Bytes groups) {
        for (Hash group : Blake3.fastest().subtrees(groups, done, groupBytes)) {
            done += groupBytes;
            Hash value = group;
            for (int filled = Long.numberOfTrailingZeros(done / groupBytes); filled > 0; filled--) {
                value = join(peaks.removeLast(), value, false);
            }
            peaks.add(value);
        }
    }

    private Hash join(Hash left, Hash right, boolean root) {
        left.encode(parents);
        right.encode(parents);
        return Blake3.parent(left, right, root);
    }
}

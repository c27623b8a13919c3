package io.octavo.cluster.blake3;

import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * BLAKE3 in its plain mode, with 32 bytes of output. The input is cut into chunks of 1 KiB, which are the leaves of a
 * binary tree whose left subtrees are full. Safe for any number of threads.
 */
public final class Blake3 {
    public static final int CHUNK_BYTES = 1024;

    /** This much is hashed a level at a time, which keeps the lanes of a vector full far up the tree. */
    private static final int BATCH_BYTES = 256 * CHUNK_BYTES;

    private static final Blake3 FASTEST = vectorsPay() ? new Blake3(VectorKernel::new) : new Blake3(ScalarKernel::new);

    private final Supplier<Kernel> kernels;

    Blake3(Supplier<Kernel> kernels) {
        this.kernels = kernels;
    }

    /** On the Vector API if the runtime has it. Both ways give the same hashes. */
    public static Blake3 fastest() {
        return FASTEST;
    }

    public Hash hash(Bytes input) {
        return subtree(input, 0, true);
    }

    /**
     * The value of the node that covers exactly this input.
     *
     * @param offset where the input lies in the whole
     * @param root whether it is the whole
     */
    public Hash subtree(Bytes input, long offset, boolean root) {
        if (input.length() > BATCH_BYTES) {
            int left = Integer.highestOneBit(input.length() - 1);
            return parent(
                    subtree(input.slice(0, left), offset, false),
                    subtree(input.sliceFrom(left), offset + left, false),
                    root);
        }
        ScalarKernel single = new ScalarKernel();
        if (input.length() <= CHUNK_BYTES) {
            single.chunk(input.array(), input.offset(), input.length(), offset / CHUNK_BYTES, root);
        } else {
            single.parent(level(input, offset, Integer.highestOneBit(input.length() - 1)), 0, root);
        }
        return result(single);
    }

    /**
     * The values of neighbouring subtrees, none of them the root. This is faster than asking for each.
     *
     * @param width the bytes under each but the last: a power of two from 1 to 256 KiB that divides the offset
     */
    public List<Hash> subtrees(Bytes input, long offset, int width) {
        if (Integer.bitCount(width) != 1 || width < CHUNK_BYTES || width > BATCH_BYTES || offset % width != 0) {
            throw new IllegalArgumentException("no subtree of " + width + " bytes starts at " + offset);
        }
        List<Hash> hashes = new ArrayList<>(Math.ceilDiv(input.length(), width));
        for (int done = 0; done < input.length(); ) {
            Bytes batch = input.slice(done, Math.min(BATCH_BYTES, input.length() - done));
            Bytes values = Bytes.wrap(level(batch, offset + done, width));
            for (int n = 0; n < Math.ceilDiv(batch.length(), width); n++) {
                hashes.add(Hash.of(values.slice(n * Hash.BYTES, Hash.BYTES)));
            }
            done += batch.length();
        }
        return hashes;
    }

    public static Hash parent(Hash left, Hash right, boolean root) {
        byte[] children = new byte[2 * Hash.BYTES];
        left.bytes().copyTo(children, 0);
        right.bytes().copyTo(children, Hash.BYTES);
        ScalarKernel single = new ScalarKernel();
        single.parent(children, 0, root);
        return result(single);
    }

    /** An array that starts with the values of the subtrees of this width. */
    private byte[] level(Bytes input, long offset, int width) {
        int whole = input.length() / CHUNK_BYTES;
        int count = Math.ceilDiv(input.length(), CHUNK_BYTES);
        byte[] values = new byte[count * Hash.BYTES];
        Kernel kernel = kernels.get();
        kernel.chunks(input.array(), input.offset(), whole, offset / CHUNK_BYTES, values);
        if (whole < count) {
            Bytes rest = input.sliceFrom(whole * CHUNK_BYTES);
            ScalarKernel single = new ScalarKernel();
            single.chunk(rest.array(), rest.offset(), rest.length(), offset / CHUNK_BYTES + whole, false);
            single.store(values, whole);
        }
        for (int covered = CHUNK_BYTES; covered < width; covered *= 2) {
            kernel.parents(values, count / 2);
            if (count % 2 == 1) {
                // A node without a sibling moves up as it is.
                System.arraycopy(values, (count - 1) * Hash.BYTES, values, count / 2 * Hash.BYTES, Hash.BYTES);
            }
            count = Math.ceilDiv(count, 2);
        }
        return values;
    }

    /** Only the optimizing compiler turns vectors into instructions. Without it they are far slower than scalars. */
    private static boolean vectorsPay() {
        return !System.getProperty("java.vm.info", "").matches(".*(emulated-client|interpreted).*")
                && ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
                && VectorKernel.suitsProcessor();
    }

    private static Hash result(ScalarKernel single) {
        byte[] value = new byte[Hash.BYTES];
        single.store(value, 0);
        return Hash.of(Bytes.wrap(value));
    }
}

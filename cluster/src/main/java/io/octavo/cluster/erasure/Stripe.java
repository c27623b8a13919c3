package io.octavo.cluster.erasure;

/**
 * Where the parts of a blob lie. Picture them as rows of one width: byte {@code c} of every part forms column {@code
 * c}, and each column is coded alone. The last data parts may be short or empty, and count as padded with zeros.
 */
public record Stripe(Species species, int blobSize) {
    /** The length of the longest part. */
    public int width() {
        return Math.ceilDiv(blobSize, species.dataParts());
    }

    /** The offset of a data part in the blob. */
    public int start(int part) {
        return Math.min(blobSize, part * width());
    }

    public int length(int part) {
        return part < species.dataParts() ? start(part + 1) - start(part) : width();
    }
}

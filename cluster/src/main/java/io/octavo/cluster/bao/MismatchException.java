package io.octavo.cluster.bao;

import java.io.IOException;

/** A proof does not lead to the root hash. */
public final class MismatchException extends IOException {
    private final long offset;

    MismatchException(long offset, String what) {
        super(what + " not match the hash");
        this.offset = offset;
    }

    /** The first byte of the input that could not be verified. */
    public long offset() {
        return offset;
    }
}

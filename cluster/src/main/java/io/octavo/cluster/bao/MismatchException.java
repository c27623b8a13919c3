package io.octavo.cluster.bao;

import java.io.IOException;

/** A proof does not lead to the root hash. */
public final class MismatchException extends IOException {
    MismatchException(String what) {
        super(what + " not match the hash");
    }
}

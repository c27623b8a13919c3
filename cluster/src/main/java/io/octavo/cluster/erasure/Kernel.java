package io.octavo.cluster.erasure;

import io.octavo.storage.bytes.Bytes;

/** The inner loops of the code. All arguments of a call have one length, and the last ones are written to. */
interface Kernel {
    /** Sets {@code p = a + b + c + d} and {@code q = a + 2b + 4c + 8d}. */
    void parity(Bytes a, Bytes b, Bytes c, Bytes d, Bytes p, Bytes q);

    void add(Bytes source, Bytes target);

    void addMultiple(Multiplier factor, Bytes source, Bytes target);
}

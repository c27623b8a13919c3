package io.octavo.cluster.erasure;

import io.octavo.storage.bytes.Bytes;
import java.util.List;

/** The inner loops of the code. All arguments of a call have one length, and the last ones are written to. */
interface Kernel {
    /** Sets {@code p = a + b + c + d} and {@code q = a + 2b + 4c + 8d}. */
    void parity(Bytes a, Bytes b, Bytes c, Bytes d, Bytes p, Bytes q);

    void add(Bytes source, Bytes target);

    /** Sets {@code x} to the sum of a, b, c and q, each times its factor, and {@code y = x + a + b + c}. */
    void solve(List<Multiplier> factors, Bytes a, Bytes b, Bytes c, Bytes q, Bytes x, Bytes y);
}

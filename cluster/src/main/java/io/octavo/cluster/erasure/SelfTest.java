package io.octavo.cluster.erasure;

import io.octavo.storage.bytes.Bytes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Checks a codec before it is trusted with data: wrong parity would otherwise show only when a disk is lost. */
final class SelfTest {
    /** Gives parts that fill two 512-bit vectors and leave a remainder, the last of them short. */
    private static final int SAMPLE_BYTES = 4 * 139 - 1;

    private SelfTest() {}

    static void run(Codec codec) {
        byte[] sample = new byte[SAMPLE_BYTES];
        new SplittableRandom(SAMPLE_BYTES).nextBytes(sample);
        Bytes blob = Bytes.wrap(sample);
        Stripe stripe = new Stripe(Species.BLOCK_4_2, SAMPLE_BYTES);
        List<Bytes> parts = codec.split(stripe.species(), blob);
        check(parts.equals(new Codec(new ScalarKernel()).split(stripe.species(), blob)), "encoding");
        for (int first = 0; first < parts.size(); first++) {
            for (int second = first + 1; second < parts.size(); second++) {
                Map<Integer, Bytes> left = new HashMap<>();
                for (int part = 0; part < parts.size(); part++) {
                    if (part != first && part != second) {
                        left.put(part, parts.get(part));
                    }
                }
                check(codec.join(stripe, left).equals(blob), "decoding from parts " + left.keySet());
            }
        }
    }

    private static void check(boolean passed, String step) {
        if (!passed) {
            throw new IllegalStateException("The erasure code failed its self-test at " + step
                    + ": this Java runtime or processor computes wrongly, and must not be trusted with data");
        }
    }
}

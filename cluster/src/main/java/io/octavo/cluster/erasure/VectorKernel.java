package io.octavo.cluster.erasure;

import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.octavo.storage.bytes.Bytes;
import java.util.List;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops on the Vector API. No other class of the package names that module, so the rest loads without it.
 *
 * <p>No vector is passed to a method of this class. The compiler's budget for inlining runs out in such loops, and it
 * then allocates each vector that is passed, which makes them ten to forty times as slow.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Byte> LANES = ByteVector.SPECIES_PREFERRED;
    private static final byte OVERFLOW = (byte) Galois.OVERFLOW;
    private static final byte NIBBLE = 0x0F;

    private final Kernel remainder = new ScalarKernel();

    /** Whether a vector of this processor holds a multiplier's sixteen entries. */
    static boolean suitsProcessor() {
        return LANES.length() >= 16;
    }

    @Override
    public void parity(Bytes a, Bytes b, Bytes c, Bytes d, Bytes p, Bytes q) {
        int end = LANES.loopBound(p.length());
        for (int column = 0; column < end; column += LANES.length()) {
            ByteVector first = ByteVector.fromArray(LANES, a.array(), a.offset() + column);
            ByteVector second = ByteVector.fromArray(LANES, b.array(), b.offset() + column);
            ByteVector third = ByteVector.fromArray(LANES, c.array(), c.offset() + column);
            ByteVector fourth = ByteVector.fromArray(LANES, d.array(), d.offset() + column);
            ByteVector plain = first.lanewise(XOR, second).lanewise(XOR, third).lanewise(XOR, fourth);
            plain.intoArray(p.array(), p.offset() + column);

            // Each line doubles the sum, and adds a part.
            ByteVector sum = fourth;
            sum = sum.add(sum).lanewise(XOR, OVERFLOW, sum.lt((byte) 0)).lanewise(XOR, third);
            sum = sum.add(sum).lanewise(XOR, OVERFLOW, sum.lt((byte) 0)).lanewise(XOR, second);
            sum = sum.add(sum).lanewise(XOR, OVERFLOW, sum.lt((byte) 0)).lanewise(XOR, first);
            sum.intoArray(q.array(), q.offset() + column);
        }
        if (end < p.length()) {
            remainder.parity(
                    a.sliceFrom(end),
                    b.sliceFrom(end),
                    c.sliceFrom(end),
                    d.sliceFrom(end),
                    p.sliceFrom(end),
                    q.sliceFrom(end));
        }
    }

    @Override
    public void add(Bytes source, Bytes target) {
        int end = LANES.loopBound(target.length());
        for (int column = 0; column < end; column += LANES.length()) {
            ByteVector.fromArray(LANES, source.array(), source.offset() + column)
                    .lanewise(XOR, ByteVector.fromArray(LANES, target.array(), target.offset() + column))
                    .intoArray(target.array(), target.offset() + column);
        }
        remainder.add(source.sliceFrom(end), target.sliceFrom(end));
    }

    @Override
    public void solve(List<Multiplier> factors, Bytes a, Bytes b, Bytes c, Bytes q, Bytes x, Bytes y) {
        Multiplier ofA = factors.get(0);
        Multiplier ofB = factors.get(1);
        Multiplier ofC = factors.get(2);
        Multiplier ofQ = factors.get(3);
        ByteVector lowOfA = ByteVector.fromArray(LANES, ofA.low, 0);
        ByteVector lowOfB = ByteVector.fromArray(LANES, ofB.low, 0);
        ByteVector lowOfC = ByteVector.fromArray(LANES, ofC.low, 0);
        ByteVector lowOfQ = ByteVector.fromArray(LANES, ofQ.low, 0);
        ByteVector highOfA = ByteVector.fromArray(LANES, ofA.high, 0);
        ByteVector highOfB = ByteVector.fromArray(LANES, ofB.high, 0);
        ByteVector highOfC = ByteVector.fromArray(LANES, ofC.high, 0);
        ByteVector highOfQ = ByteVector.fromArray(LANES, ofQ.high, 0);
        int end = LANES.loopBound(x.length());
        for (int column = 0; column < end; column += LANES.length()) {
            ByteVector fromA = ByteVector.fromArray(LANES, a.array(), a.offset() + column);
            ByteVector fromB = ByteVector.fromArray(LANES, b.array(), b.offset() + column);
            ByteVector fromC = ByteVector.fromArray(LANES, c.array(), c.offset() + column);
            ByteVector fromQ = ByteVector.fromArray(LANES, q.array(), q.offset() + column);

            // Processors shift words, and have no shift of bytes.
            ByteVector topOfA = fromA.reinterpretAsInts().lanewise(LSHR, 4).reinterpretAsBytes();
            ByteVector topOfB = fromB.reinterpretAsInts().lanewise(LSHR, 4).reinterpretAsBytes();
            ByteVector topOfC = fromC.reinterpretAsInts().lanewise(LSHR, 4).reinterpretAsBytes();
            ByteVector topOfQ = fromQ.reinterpretAsInts().lanewise(LSHR, 4).reinterpretAsBytes();
            ByteVector solved = fromA.and(NIBBLE)
                    .selectFrom(lowOfA)
                    .lanewise(XOR, fromB.and(NIBBLE).selectFrom(lowOfB))
                    .lanewise(XOR, fromC.and(NIBBLE).selectFrom(lowOfC))
                    .lanewise(XOR, fromQ.and(NIBBLE).selectFrom(lowOfQ))
                    .lanewise(XOR, topOfA.and(NIBBLE).selectFrom(highOfA))
                    .lanewise(XOR, topOfB.and(NIBBLE).selectFrom(highOfB))
                    .lanewise(XOR, topOfC.and(NIBBLE).selectFrom(highOfC))
                    .lanewise(XOR, topOfQ.and(NIBBLE).selectFrom(highOfQ));
            solved.intoArray(x.array(), x.offset() + column);
            ByteVector other = solved.lanewise(XOR, fromA).lanewise(XOR, fromB).lanewise(XOR, fromC);
            other.intoArray(y.array(), y.offset() + column);
        }
        if (end < x.length()) {
            remainder.solve(
                    factors,
                    a.sliceFrom(end),
                    b.sliceFrom(end),
                    c.sliceFrom(end),
                    q.sliceFrom(end),
                    x.sliceFrom(end),
                    y.sliceFrom(end));
        }
    }
}

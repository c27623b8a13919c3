package io.octavo.cluster.erasure;

import io.octavo.storage.bytes.Bytes;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loops on the Vector API. No other class names that module, so the rest loads without it. */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Byte> LANES = ByteVector.SPECIES_PREFERRED;

    private final Kernel remainder = new ScalarKernel();

    /** Whether a vector of this processor holds a multiplier's sixteen entries. */
    static boolean suitsProcessor() {
        return LANES.length() >= 16;
    }

    @Override
    public void parity(Bytes a, Bytes b, Bytes c, Bytes d, Bytes p, Bytes q) {
        int end = LANES.loopBound(p.length());
        for (int column = 0; column < end; column += LANES.length()) {
            ByteVector first = load(a, column);
            ByteVector second = load(b, column);
            ByteVector third = load(c, column);
            ByteVector fourth = load(d, column);
            sum(sum(first, second), sum(third, fourth)).intoArray(p.array(), p.offset() + column);
            sum(first, twice(sum(second, twice(sum(third, twice(fourth)))))).intoArray(q.array(), q.offset() + column);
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
            sum(load(source, column), load(target, column)).intoArray(target.array(), target.offset() + column);
        }
        remainder.add(source.sliceFrom(end), target.sliceFrom(end));
    }

    @Override
    public void addMultiple(Multiplier factor, Bytes source, Bytes target) {
        ByteVector lowTable = ByteVector.fromArray(LANES, factor.low, 0);
        ByteVector highTable = ByteVector.fromArray(LANES, factor.high, 0);
        int end = LANES.loopBound(target.length());
        for (int column = 0; column < end; column += LANES.length()) {
            ByteVector value = load(source, column);
            ByteVector low = value.and((byte) 0x0F).selectFrom(lowTable);
            ByteVector high = value.lanewise(VectorOperators.LSHR, 4).selectFrom(highTable);
            sum(sum(low, high), load(target, column)).intoArray(target.array(), target.offset() + column);
        }
        remainder.addMultiple(factor, source.sliceFrom(end), target.sliceFrom(end));
    }

    private static ByteVector load(Bytes bytes, int column) {
        return ByteVector.fromArray(LANES, bytes.array(), bytes.offset() + column);
    }

    private static ByteVector sum(ByteVector left, ByteVector right) {
        return left.lanewise(VectorOperators.XOR, right);
    }

    private static ByteVector twice(ByteVector value) {
        return value.add(value).lanewise(VectorOperators.XOR, (byte) Galois.OVERFLOW, value.lt((byte) 0));
    }
}

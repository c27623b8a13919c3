package io.octavo.cluster.erasure;

import io.octavo.storage.bytes.Bytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;

/** The loops in plain Java, eight columns to a word where the arithmetic allows. */
final class ScalarKernel implements Kernel {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
    private static final long TOP_BITS = 0x8080808080808080L;

    @Override
    public void parity(Bytes a, Bytes b, Bytes c, Bytes d, Bytes p, Bytes q) {
        int column = 0;
        for (; column <= p.length() - Long.BYTES; column += Long.BYTES) {
            long first = word(a, column);
            long second = word(b, column);
            long third = word(c, column);
            long fourth = word(d, column);
            WORDS.set(p.array(), p.offset() + column, first ^ second ^ third ^ fourth);
            WORDS.set(q.array(), q.offset() + column, first ^ twice(second ^ twice(third ^ twice(fourth))));
        }
        for (; column < p.length(); column++) {
            int first = a.get(column);
            int second = b.get(column);
            int third = c.get(column);
            int fourth = d.get(column);
            p.array()[p.offset() + column] = (byte) (first ^ second ^ third ^ fourth);
            q.array()[q.offset() + column] =
                    (byte) (first ^ Galois.twice(second ^ Galois.twice(third ^ Galois.twice(fourth))));
        }
    }

    @Override
    public void add(Bytes source, Bytes target) {
        int column = 0;
        for (; column <= target.length() - Long.BYTES; column += Long.BYTES) {
            WORDS.set(target.array(), target.offset() + column, word(target, column) ^ word(source, column));
        }
        for (; column < target.length(); column++) {
            target.array()[target.offset() + column] ^= source.array()[source.offset() + column];
        }
    }

    @Override
    public void solve(List<Multiplier> factors, Bytes a, Bytes b, Bytes c, Bytes q, Bytes x, Bytes y) {
        Multiplier ofA = factors.get(0);
        Multiplier ofB = factors.get(1);
        Multiplier ofC = factors.get(2);
        Multiplier ofQ = factors.get(3);
        for (int column = 0; column < x.length(); column++) {
            byte first = a.get(column);
            byte second = b.get(column);
            byte third = c.get(column);
            int solved = ofA.times(first) ^ ofB.times(second) ^ ofC.times(third) ^ ofQ.times(q.get(column));
            x.array()[x.offset() + column] = (byte) solved;
            y.array()[y.offset() + column] = (byte) (solved ^ first ^ second ^ third);
        }
    }

    private static long word(Bytes bytes, int column) {
        return (long) WORDS.get(bytes.array(), bytes.offset() + column);
    }

    private static long twice(long word) {
        long overflows = word & TOP_BITS;
        return ((word ^ overflows) << 1) ^ ((overflows >>> 7) * Galois.OVERFLOW);
    }
}

package io.octavo.cluster.erasure;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.bytes.Bytes;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.List;

/** Intel's ISA-L as a yardstick, on four rows in and two out. It gets its best case: aligned rows, and tables made once. */
final class Isal {
    private static final MethodHandle INVERT =
            function("gf_invert_matrix", FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS, JAVA_INT));
    private static final MethodHandle INIT_TABLES =
            function("ec_init_tables", FunctionDescriptor.ofVoid(JAVA_INT, JAVA_INT, ADDRESS, ADDRESS));
    private static final MethodHandle ENCODE = function(
            "ec_encode_data", FunctionDescriptor.ofVoid(JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, ADDRESS, ADDRESS));
    private static final MethodHandle PQ_GEN =
            function("pq_gen", FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS));

    private static final int ALIGNMENT = 64;
    private static final int TABLE_BYTES = 32;

    private final Arena arena = Arena.ofAuto();
    private final MemorySegment tables = arena.allocate(4 * 2 * TABLE_BYTES, ALIGNMENT);
    private final MemorySegment pointers = arena.allocate(ADDRESS, 6);
    private final MemorySegment outputPointers = pointers.asSlice(4 * ADDRESS.byteSize());
    private final MemorySegment rows;
    private final int width;

    private Isal(List<Bytes> inputs) {
        width = inputs.getFirst().length();
        rows = arena.allocate(6L * width, ALIGNMENT);
        for (int index = 0; index < 6; index++) {
            pointers.setAtIndex(ADDRESS, index, row(index));
        }
        for (int index = 0; index < 4; index++) {
            row(index).copyFrom(MemorySegment.ofBuffer(inputs.get(index).toBuffer()));
        }
    }

    /** Makes P and Q of the data parts. */
    static Isal encoder(List<Bytes> parts) throws Throwable {
        Isal isal = new Isal(parts.subList(0, 4));
        INIT_TABLES.invokeExact(4, 2, isal.matrix(1, 1, 1, 1, 1, 2, 4, 8), isal.tables);
        return isal;
    }

    /** Makes the first two data parts of the other four parts. */
    static Isal decoder(List<Bytes> parts) throws Throwable {
        Isal isal = new Isal(parts.subList(2, 6));
        MemorySegment survivors = isal.matrix(0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 4, 8);
        MemorySegment inverse = isal.arena.allocate(survivors.byteSize());
        assertThat((int) INVERT.invokeExact(survivors, inverse, 4)).isZero();
        INIT_TABLES.invokeExact(4, 2, inverse, isal.tables);
        return isal;
    }

    void ecEncodeData() throws Throwable {
        ENCODE.invokeExact(width, 4, 2, tables, pointers, outputPointers);
    }

    int pqGen() throws Throwable {
        return (int) PQ_GEN.invokeExact(6, width, pointers);
    }

    /** The two rows that were computed, which it then clears. */
    List<Bytes> takeOutputs() {
        List<Bytes> outputs = List.of(Bytes.wrap(row(4).toArray(JAVA_BYTE)), Bytes.wrap(row(5).toArray(JAVA_BYTE)));
        rows.asSlice(4L * width).fill((byte) 0);
        return outputs;
    }

    private MemorySegment row(int index) {
        return rows.asSlice((long) index * width, width);
    }

    private MemorySegment matrix(int... elements) {
        MemorySegment matrix = arena.allocate(elements.length);
        for (int index = 0; index < elements.length; index++) {
            matrix.set(JAVA_BYTE, index, (byte) elements[index]);
        }
        return matrix;
    }

    @SuppressWarnings("restricted")
    private static MethodHandle function(String name, FunctionDescriptor signature) {
        SymbolLookup library = SymbolLookup.libraryLookup("libisal.so.2", Arena.global());
        return Linker.nativeLinker().downcallHandle(library.findOrThrow(name), signature);
    }
}

package io.octavo.storage.file;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A descriptor that reads only what the page cache holds, and so never waits for the device. Java has no call for that,
 * so it is Linux's {@code preadv2}. Its owner closes it once, when no read is in progress.
 */
final class CachedFile implements AutoCloseable {
    private static final int O_CLOEXEC = 0x80000;

    /** Noting the time of an access may wait for the filesystem's journal. */
    private static final int O_NOATIME = 0x40000;

    private static final int RWF_NOWAIT = 8;

    private static final @Nullable MethodHandle OPEN = link("open", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_INT));
    private static final @Nullable MethodHandle CLOSE = link("close", FunctionDescriptor.ofVoid(JAVA_INT));
    private static final @Nullable MethodHandle PREADV2 =
            link("preadv2", FunctionDescriptor.of(JAVA_LONG, JAVA_INT, ADDRESS, JAVA_INT, JAVA_LONG, JAVA_INT));

    /** Negative if it could not be opened. */
    private final int descriptor;

    /** May block. Where the call or the file is missing, every read says no. */
    CachedFile(Path file) {
        try (Arena arena = Arena.ofConfined()) {
            descriptor = OPEN == null || PREADV2 == null
                    ? -1
                    : (int) OPEN.invokeExact(arena.allocateFrom(file.toString()), O_CLOEXEC | O_NOATIME);
        } catch (Throwable failure) {
            throw new LinkageError("cannot call open", failure);
        }
    }

    /** Whether it has filled the buffer, which must be direct. The buffer's position moves only then. */
    boolean read(long position, ByteBuffer target) {
        if (descriptor < 0 || PREADV2 == null) {
            return false;
        }
        long count;
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment vector =
                    arena.allocateFrom(JAVA_LONG, MemorySegment.ofBuffer(target).address(), target.remaining());
            count = (long) PREADV2.invokeExact(descriptor, vector, 1, position, RWF_NOWAIT);
        } catch (Throwable failure) {
            throw new LinkageError("cannot call preadv2", failure);
        } finally {
            Reference.reachabilityFence(target);
        }
        if (count != target.remaining()) {
            return false;
        }
        target.position(target.limit());
        return true;
    }

    @Override
    public void close() {
        try {
            if (descriptor >= 0 && CLOSE != null) {
                CLOSE.invokeExact(descriptor);
            }
        } catch (Throwable failure) {
            throw new LinkageError("cannot call close", failure);
        }
    }

    @SuppressWarnings("restricted")
    private static @Nullable MethodHandle link(String name, FunctionDescriptor signature) {
        if (!"Linux".equals(System.getProperty("os.name")) || ADDRESS.byteSize() != Long.BYTES) {
            return null;
        }
        Linker linker = Linker.nativeLinker();
        return linker.defaultLookup()
                .find(name)
                .map(function -> linker.downcallHandle(function, signature))
                .orElse(null);
    }
}

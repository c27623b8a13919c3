package io.octavo.storage.volume;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.file.AccessMode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a device for one user, through calls that the JDK does not offer. Linux refuses to open a block device
 * exclusively while it is mounted or part of an array, and refuses those while it is so open. Anything else gets a
 * {@code flock}, which unlike the JDK's locks outlives the closing of other descriptors.
 */
final class DeviceLock implements AutoCloseable {
    private static final boolean LINUX = System.getProperty("os.name").equals("Linux");
    private static final int O_RDONLY = 0;
    private static final int O_EXCL = 0x80;
    private static final int LOCK_EX = 2;
    private static final int LOCK_NB = 4;
    private static final int EBUSY = 16;
    private static final int EWOULDBLOCK = LINUX ? 11 : 35;

    private final int descriptor;

    private DeviceLock(int descriptor) {
        this.descriptor = descriptor;
    }

    /** Null if another user has the device. */
    static @Nullable DeviceLock tryLock(Path path, boolean isBlockDevice) throws IOException {
        path.getFileSystem().provider().checkAccess(path, AccessMode.READ, AccessMode.WRITE);
        boolean exclusive = isBlockDevice && LINUX;
        int opened;
        try (Arena arena = Arena.ofConfined()) {
            opened = call("open", arena.allocateFrom(path.toString()), exclusive ? O_EXCL : O_RDONLY);
        }
        int outcome = opened < 0 || exclusive ? opened : call("flock", opened, LOCK_EX | LOCK_NB);
        if (outcome >= 0) {
            return new DeviceLock(opened);
        }
        if (opened >= 0) {
            new DeviceLock(opened).close();
        }
        if (-outcome == EBUSY || -outcome == EWOULDBLOCK) {
            return null;
        }
        throw new IOException("cannot lock %s: error number %d".formatted(path, -outcome));
    }

    @Override
    public void close() throws IOException {
        int outcome = call("close", descriptor);
        if (outcome < 0) {
            throw new IOException("cannot unlock a device: error number " + -outcome);
        }
    }

    /** Calls a C function of pointers and ints. A failure gives the error number, negated. */
    @SuppressWarnings("restricted")
    private static int call(String name, Object... arguments) throws IOException {
        Linker linker = Linker.nativeLinker();
        MemoryLayout[] parameters = Stream.of(arguments)
                .map(argument -> argument instanceof MemorySegment ? ADDRESS : JAVA_INT)
                .toArray(MemoryLayout[]::new);
        MethodHandle function = linker.downcallHandle(
                linker.defaultLookup().findOrThrow(name),
                FunctionDescriptor.of(JAVA_INT, parameters),
                Linker.Option.captureCallState("errno"));
        try (Arena arena = Arena.ofConfined()) {
            MemoryLayout stateLayout = Linker.Option.captureStateLayout();
            MemorySegment state = arena.allocate(stateLayout);
            int result = (Integer) function.bindTo(state).invokeWithArguments(arguments);
            long errorAt = stateLayout.byteOffset(MemoryLayout.PathElement.groupElement("errno"));
            return result < 0 ? -state.get(JAVA_INT, errorAt) : result;
        } catch (Throwable failure) {
            throw new IOException("cannot call " + name, failure);
        }
    }
}

package io.octavo.cluster.transport;

import io.netty.buffer.ByteBuf;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.FormatException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into frames. Each byte is copied once, into an array of its frame's size. */
final class FrameReader {
    private final Queue<ByteBuf> unread = new ArrayDeque<>();
    private final ByteBuffer length = ByteBuffer.allocate(Integer.BYTES);
    private @Nullable ByteBuffer frame;

    /** Takes the buffer over, and releases it once it is read. */
    void add(ByteBuf bytes) {
        unread.add(bytes);
    }

    /** The next frame, if all of it has come. Throws a {@link FormatException} for what is no frame. */
    @Nullable
    Frame next() {
        if (frame == null) {
            if (!fill(length)) {
                return null;
            }
            int size = length.getInt(0);
            if (size < 1 || size > Frame.BYTES_MAX) {
                throw new FormatException("a frame claims " + Integer.toUnsignedString(size) + " bytes");
            }
            length.clear();
            frame = ByteBuffer.allocate(size);
        }
        if (!fill(frame)) {
            return null;
        }
        Bytes whole = Bytes.wrap(frame.array(), frame.arrayOffset(), frame.capacity());
        frame = null;
        return Frame.decode(whole);
    }

    void discard() {
        unread.forEach(ByteBuf::release);
        unread.clear();
        frame = null;
    }

    private boolean fill(ByteBuffer target) {
        while (target.hasRemaining() && !unread.isEmpty()) {
            ByteBuf first = unread.element();
            target.limit(target.position() + Math.min(target.remaining(), first.readableBytes()));
            first.readBytes(target);
            target.limit(target.capacity());
            if (!first.isReadable()) {
                unread.remove().release();
            }
        }
        return !target.hasRemaining();
    }
}

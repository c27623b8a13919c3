package io.octavo.storage.salvage;

import io.octavo.storage.segment.Block;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SeekableByteChannel;

/** The bytes of a device that may be failing. For one thread. */
final class Image {
    private final SeekableByteChannel channel;
    private final long size;
    private long unreadableBytes;

    Image(SeekableByteChannel channel) throws IOException {
        this.channel = channel;
        size = channel.size();
    }

    long size() {
        return size;
    }

    /** How much of all that was read has been replaced with zeros. */
    long unreadableBytes() {
        return unreadableBytes;
    }

    /** Fills the buffer. What cannot be read, or lies beyond the end, comes as zeros. */
    ByteBuffer read(long position, ByteBuffer target) throws IOException {
        if (!tryRead(position, target.slice())) {
            // One bad sector fails a whole read, and must not hide its neighbours.
            for (int at = 0; at < target.limit(); at += Block.BYTES) {
                int count = Math.min(Block.BYTES, target.limit() - at);
                if (!tryRead(position + at, target.slice(at, count))) {
                    target.put(at, new byte[count]);
                    unreadableBytes += count;
                }
            }
        }
        return target;
    }

    private boolean tryRead(long position, ByteBuffer target) throws ClosedChannelException {
        try {
            while (target.hasRemaining()) {
                long at = position + target.position();
                if (at >= size || channel.position(at).read(target) < 0) {
                    target.put(new byte[target.remaining()]);
                }
            }
            return true;
        } catch (ClosedChannelException closed) {
            throw closed;
        } catch (IOException _) {
            return false;
        }
    }
}

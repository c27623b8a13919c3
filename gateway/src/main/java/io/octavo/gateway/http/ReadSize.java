package io.octavo.gateway.http;

import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;

/** How much one read takes from a socket. Netty's own guess is slow to grow, and knows nothing of our memory. */
final class ReadSize extends DefaultMaxMessagesRecvByteBufAllocator {
    /** A connection holds a buffer of this size while a request's head is incomplete. */
    static final int HEAD_BYTES = 8 << 10;

    private static final int READS_A_TURN = 4;

    /** For the event loop. */
    private int bytes = HEAD_BYTES;

    ReadSize() {
        super(READS_A_TURN);
    }

    void set(int bytes) {
        this.bytes = bytes;
    }

    /** Netty has deprecated the type that it asks for here. */
    @Override
    @SuppressWarnings("deprecation")
    public Handle newHandle() {
        return new MaxMessageHandle() {
            @Override
            public int guess() {
                return bytes;
            }
        };
    }
}

package io.octavo.cluster.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.octavo.cluster.wire.Call;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.FormatException;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.net.NetSocket;
import java.security.cert.CertificateException;
import java.util.Objects;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/**
 * Either end of a connection: TLS, the greetings, frames in both directions, and the watch for a dead peer. It takes a
 * frame from its {@link Party} only when the socket has room, so that what waits can still be withdrawn.
 */
final class Connection extends ChannelInboundHandlerAdapter {
    /** What one connection encrypts before the others of its loop have their turn. */
    private static final int TURN_BYTES = 256 * 1024;

    /** The side that calls, or the side that answers. */
    interface Party {
        /** The peer has proved the secret and speaks our version. Before this, only {@link #closed} may be called. */
        void greeted(Frame.Greeting greeting);

        /** Throws a {@link FormatException} for a frame that this side should never get. */
        void received(Frame frame);

        @Nullable
        Frame nextToSend();

        void closed(String why);

        /** While this is false nothing is read. It is asked again at every tick and {@link Connection#wake}. */
        default boolean wantsMore() {
            return true;
        }

        default void tick() {}
    }

    private final Loop loop;
    private final Channel channel;
    private final SslHandler tls;
    private final Frame.Greeting ours;
    private final Party party;
    private final FrameReader reader = new FrameReader();
    private final Scheduler.Alarm ticking;
    private Bytes restOfBody = Bytes.EMPTY;
    private boolean greeted;
    private boolean closed;
    private boolean awake;
    private int ticksUnheard;
    private int ticksUnspoken;

    Connection(Loop loop, NetSocket socket, SSLEngine engine, Call.Lane lane, Party party) {
        this.loop = loop;
        this.party = party;
        channel = ((NetSocketInternal) socket).channelHandlerContext().channel();
        ours = Frame.Greeting.ours(lane);
        tls = new SslHandler(engine);
        tls.setHandshakeTimeoutMillis(0);
        ticking = loop.everyTick(this::tick);
    }

    void open() {
        if (!channel.isOpen()) {
            close("the connection was closed");
            return;
        }
        // Vert.x's own allocator keeps freeing and zeroing the memory in which TLS records are joined.
        channel.config().setAllocator(PooledByteBufAllocator.DEFAULT);
        channel.config().setWriteBufferWaterMark(new WriteBufferWaterMark(TURN_BYTES / 2, TURN_BYTES));
        channel.pipeline().addFirst(this).addFirst(tls);
    }

    /** Says that the party has more to send, or has room again. What comes together is sent together. */
    void wake() {
        if (!awake && !closed) {
            awake = true;
            loop.schedule(0, () -> {
                awake = false;
                send();
                receive();
            });
        }
    }

    /** Closes beneath TLS, whose farewell would wait for a peer that may be gone. */
    void close(String why) {
        if (closed) {
            return;
        }
        closed = true;
        ticking.cancel();
        reader.discard();
        restOfBody = Bytes.EMPTY;
        ChannelHandlerContext beneath = channel.pipeline().context(tls);
        var _ = beneath == null ? channel.close() : beneath.close();
        party.closed(why);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof SslHandshakeCompletionEvent handshake) {
            if (handshake.isSuccess()) {
                write(ours.head());
                channel.flush();
            } else {
                close(explain(handshake.cause()));
            }
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        reader.add((ByteBuf) message);
        if (closed) {
            reader.discard();
        } else if (greeted) {
            ticksUnheard = 0;
        }
        receive();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (channel.isWritable()) {
            wake();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        close(explain(failure));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        close("the connection was closed");
        context.fireChannelInactive();
    }

    private void receive() {
        try {
            Frame frame;
            while (wantsMore() && (frame = reader.next()) != null) {
                if (!greeted) {
                    meet(frame);
                } else if (!(frame instanceof Frame.Ping)) {
                    party.received(frame);
                }
            }
            channel.config().setAutoRead(wantsMore());
        } catch (FormatException malformed) {
            close("it broke the protocol: " + malformed.getMessage());
        }
    }

    private boolean wantsMore() {
        return !closed && (!greeted || party.wantsMore());
    }

    private void meet(Frame first) {
        if (!(first instanceof Frame.Greeting theirs)) {
            throw new FormatException("the first frame is no greeting");
        }
        if (!ours.overlaps(theirs)) {
            close("it speaks versions %d to %d of the protocol, and this node %d to %d"
                    .formatted(theirs.oldest(), theirs.newest(), ours.oldest(), ours.newest()));
            return;
        }
        greeted = true;
        ticksUnheard = 0;
        party.greeted(theirs);
        wake();
    }

    private void send() {
        int room = TURN_BYTES;
        while (greeted && !closed && room > 0 && channel.isWritable()) {
            Bytes piece;
            if (restOfBody.isEmpty()) {
                Frame frame = party.nextToSend();
                if (frame == null) {
                    break;
                }
                piece = frame.head();
                restOfBody = frame.body();
            } else {
                piece = restOfBody.slice(0, Math.min(room, restOfBody.length()));
                restOfBody = piece.length() == restOfBody.length() ? Bytes.EMPTY : restOfBody.sliceFrom(piece.length());
            }
            write(piece);
            room -= piece.length();
        }
        channel.flush();
        if (room <= 0) {
            wake();
        }
    }

    private void write(Bytes bytes) {
        ticksUnspoken = 0;
        channel.write(Unpooled.wrappedBuffer(bytes.array(), bytes.offset(), bytes.length()))
                .addListener(written -> {
                    if (!written.isSuccess()) {
                        close(explain(written.cause()));
                    } else if (!channel.config().isAutoRead()) {
                        // A side that is not reading hears no pings. That the peer takes its bytes must do instead.
                        ticksUnheard = 0;
                    }
                });
    }

    private void tick() {
        if (closed) {
            return;
        }
        if (++ticksUnheard > (greeted ? Limits.SILENCE_TICKS : Limits.GREETING_TICKS)) {
            if (channel.isOpen()) {
                // Or the kernel would go on delivering stale questions once the way is open again.
                channel.config().setOption(ChannelOption.SO_LINGER, 0);
            }
            close(greeted ? "it has fallen silent" : "it did not complete the handshake in time");
        } else if (greeted) {
            if (++ticksUnspoken >= Limits.PING_TICKS && restOfBody.isEmpty() && channel.isWritable()) {
                write(new Frame.Ping().head());
                channel.flush();
            }
            party.tick();
            receive();
        }
    }

    private static String explain(Throwable failure) {
        String why = Objects.requireNonNullElse(failure.getMessage(), "the connection was closed");
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CertificateException) {
                return "its OCTAVO_CLUSTER_SECRET differs from this node's";
            } else if (cause instanceof NotSslRecordException) {
                return "it does not speak the protocol of the cluster port";
            } else if (cause instanceof SSLHandshakeException) {
                why = "the TLS handshake failed, as it does if OCTAVO_CLUSTER_SECRET differs: " + cause.getMessage();
            }
        }
        return why;
    }
}

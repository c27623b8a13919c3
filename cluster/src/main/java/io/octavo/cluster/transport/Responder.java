package io.octavo.cluster.transport;

import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Handlers;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.FormatException;
import io.vertx.core.net.NetSocket;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The answering side of one connection. It stops reading while its answers are not being taken, or while too many
 * questions are being handled.
 *
 * <p>A question counts only until the next tick. One that takes longer is waiting for a hung disk, or for a call that
 * may be queued behind it, and must not hold up the lane. From then on only its handler keeps it in memory, and
 * handlers bound their own queues.
 */
final class Responder implements Connection.Party {
    /** The questions of one tick that are still being handled. */
    private static final class Window {
        int calls;
        long bytes;
    }

    private final Loop loop;
    private final Limits limits;
    private final Handlers handlers;
    private final SendBudget budget;
    private final Door door;
    private final String remoteHost;
    private final Connection connection;
    private final Queue<Frame> unsent = new ArrayDeque<>();
    private Window window = new Window();
    private Call.Lane lane = Call.Lane.REQUESTS;
    private boolean closed;

    /** Hears how a connection's introduction ends. */
    interface Door {
        void admitted(Connection connection);

        void left(Connection connection, String remoteHost, String why);
    }

    Responder(Loop loop, NetSocket socket, Tls tls, Limits limits, Handlers handlers, SendBudget budget, Door door) {
        this.loop = loop;
        this.limits = limits;
        this.handlers = handlers;
        this.budget = budget;
        this.door = door;
        remoteHost = socket.remoteAddress() == null
                ? "nowhere"
                : socket.remoteAddress().hostAddress();
        connection = new Connection(loop, socket, tls.engine(false), lane, this);
    }

    Connection connection() {
        return connection;
    }

    @Override
    public void greeted(Frame.Greeting greeting) {
        lane = greeting.lane();
        door.admitted(connection);
    }

    @Override
    public boolean wantsMore() {
        return window.calls < limits.windowCalls(lane)
                && window.bytes < limits.windowBytes()
                && unsent.size() < limits.calls()
                && budget.held() < limits.windowBytes();
    }

    @Override
    public void received(Frame frame) {
        if (!(frame instanceof Frame.Question(long id, int code, Bytes body))) {
            throw new FormatException("a frame is no question");
        }
        Window counted = window;
        int size = body.length();
        counted.calls++;
        counted.bytes += size;
        Consumer<Frame> done = reply -> loop.offer(() -> {
            counted.calls--;
            counted.bytes -= size;
            queue(id, reply);
        });
        Futures.onOutcome(
                handlers.answer(code, body),
                answer -> done.accept(new Frame.Answer(id, answer)),
                failure -> done.accept(Frame.Failure.of(id, failure)));
    }

    @Override
    public @Nullable Frame nextToSend() {
        Frame frame = unsent.poll();
        if (frame != null) {
            budget.release(frame.body());
        }
        return frame;
    }

    @Override
    public void tick() {
        window = new Window();
    }

    @Override
    public void closed(String why) {
        closed = true;
        unsent.forEach(frame -> budget.release(frame.body()));
        unsent.clear();
        door.left(connection, remoteHost, why);
    }

    /** The size of an answer is not known until it is there, so the last defence is to drop it. */
    private void queue(long id, Frame reply) {
        if (closed) {
            return;
        }
        Bytes body = reply.body();
        if (body.length() > Frame.BODY_BYTES_MAX) {
            unsent.add(new Frame.Failure(
                    id, Fault.UNAVAILABLE, "an answer of %d bytes is too large to send".formatted(body.length())));
        } else if (reply instanceof Frame.Answer && !budget.tryHold(body)) {
            unsent.add(new Frame.Failure(id, Fault.OVERLOADED, "too many answers are waiting to be sent"));
        } else {
            unsent.add(reply);
        }
        connection.wake();
    }
}

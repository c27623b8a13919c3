package io.octavo.cluster.transport;

import io.octavo.cluster.wire.Call;
import io.octavo.storage.async.Futures;
import io.octavo.storage.bytes.FormatException;
import io.vertx.core.net.NetClient;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calling side of one peer and lane. It connects when a call needs it, and never sends a question twice. */
final class Link implements Connection.Party {
    private static final Logger LOG = LoggerFactory.getLogger(Link.class);
    private static final long BACK_OFF_NANOS = Duration.ofMillis(200).toNanos();

    private sealed interface State {
        record Idle() implements State {}

        record Dialing() implements State {}

        record Open(Connection connection, boolean greeted) implements State {}

        /** The last attempt failed, and calls fail for the same reason until the next is due. */
        record Resting(String message) implements State {}
    }

    private final String address;
    private final HostPort target;
    private final Call.Lane lane;
    private final Loop loop;
    private final PendingCalls calls;
    private final NetClient client;
    private final Tls tls;
    private State state = new State.Idle();

    Link(String address, Call.Lane lane, Loop loop, PendingCalls calls, NetClient client, Tls tls) {
        this.address = address;
        this.lane = lane;
        this.loop = loop;
        this.calls = calls;
        this.client = client;
        this.tls = tls;
        target = HostPort.parse(address);
    }

    /** Sees to the calls that have been queued. */
    void dispatch() {
        switch (state) {
            case State.Idle _ -> dial();
            case State.Dialing _ -> {}
            case State.Open open -> open.connection.wake();
            case State.Resting resting -> calls.failAll(resting.message);
        }
    }

    @Override
    public void greeted(Frame.Greeting greeting) {
        if (state instanceof State.Open open) {
            state = new State.Open(open.connection, true);
        }
    }

    @Override
    public void received(Frame frame) {
        switch (frame) {
            case Frame.Answer answer -> calls.answer(answer.id(), answer.body());
            case Frame.Failure failure -> calls.fail(failure);
            default -> throw new FormatException("a frame is no answer");
        }
    }

    @Override
    public @Nullable Frame nextToSend() {
        return calls.nextUnsent();
    }

    @Override
    public void closed(String why) {
        String message = "cannot reach %s: %s".formatted(address, why);
        LOG.debug("Lane {}: {}", lane, message);
        if (state instanceof State.Open open && open.greeted) {
            state = new State.Idle();
        } else {
            state = new State.Resting(message);
            loop.schedule(BACK_OFF_NANOS, () -> state = new State.Idle());
        }
        calls.failAll(message);
    }

    private void dial() {
        state = new State.Dialing();
        Futures.onOutcome(
                loop.start(() -> client.connect(target.port(), target.host())),
                socket -> {
                    Connection connection = new Connection(loop, socket, tls.engine(true), lane, this);
                    state = new State.Open(connection, false);
                    connection.open();
                },
                failure -> closed(Objects.requireNonNullElse(failure.getMessage(), failure.toString())));
    }
}

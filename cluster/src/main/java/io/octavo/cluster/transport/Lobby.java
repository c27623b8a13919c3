package io.octavo.cluster.transport;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.SequencedSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The accepted connections of one loop that have not yet proved the secret. When it is full the oldest gives way, so
 * that strangers who sit still cannot keep a member out.
 */
final class Lobby implements Responder.Door {
    private static final Logger LOG = LoggerFactory.getLogger(Lobby.class);
    private static final long WARNING_NANOS = Duration.ofMinutes(1).toNanos();

    private final int capacity;
    private final SequencedSet<Connection> strangers = new LinkedHashSet<>();
    private long nextWarningNanos = System.nanoTime();

    Lobby(int capacity) {
        this.capacity = capacity;
    }

    void enter(Connection connection) {
        if (strangers.size() == capacity) {
            strangers.getFirst().close("too many connections are waiting to prove the secret");
        }
        strangers.add(connection);
        connection.open();
    }

    @Override
    public void admitted(Connection connection) {
        strangers.remove(connection);
    }

    @Override
    public void left(Connection connection, String remoteHost, String why) {
        if (strangers.remove(connection) && System.nanoTime() - nextWarningNanos >= 0) {
            nextWarningNanos = System.nanoTime() + WARNING_NANOS;
            LOG.warn("The cluster port turned {} away: {}. Such warnings now pause for a minute", remoteHost, why);
        } else {
            LOG.debug("A connection from {} has ended: {}", remoteHost, why);
        }
    }
}

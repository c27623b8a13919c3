package io.octavo.s3tests.nodes;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The network between nodes. Each node advertises a proxy, which knows a caller by its source address.
 *
 * <p>A cut holds bytes back, and lets them through once it is mended. That is what TCP makes of lost packets: nothing
 * arrives and nothing fails, and a connection that nobody gave up delivers its old messages late.
 */
public final class Switchboard implements AutoCloseable {
    private record Direction(InetAddress from, InetAddress to) {}

    private final Set<InetAddress> hosts = new HashSet<>();
    private final Set<InetAddress> strangers = new HashSet<>();
    private final Set<Direction> cuts = new HashSet<>();
    private final Set<InetAddress> barred = new HashSet<>();
    private final Map<InetAddress, Duration> delays = new HashMap<>();
    private final List<ServerSocket> proxies = new ArrayList<>();
    private final Set<Relay> relays = ConcurrentHashMap.newKeySet();

    /** Passes connections to the advertised address on to the real one, which is on the same host. */
    synchronized void connect(InetSocketAddress advertised, InetSocketAddress real) throws IOException {
        ServerSocket proxy = new ServerSocket(advertised.getPort(), 0, advertised.getAddress());
        proxies.add(proxy);
        hosts.add(real.getAddress());
        Thread.ofPlatform().daemon().start(() -> accept(proxy, real));
    }

    /** Nothing that the one sends reaches the other, whichever of them made the connection. */
    public synchronized void cut(InetAddress from, InetAddress to) {
        cuts.add(new Direction(from, to));
    }

    public synchronized void cutBothWays(InetAddress one, InetAddress other) {
        cut(one, other);
        cut(other, one);
    }

    /** Cuts a host off from all others, both ways. */
    public synchronized void isolate(InetAddress host) {
        hosts.stream().filter(other -> !other.equals(host)).forEach(other -> cutBothWays(host, other));
    }

    /** Ends the connections that a host has made, and refuses its new ones. Others can still call it. */
    public synchronized void barCallsFrom(InetAddress host) {
        barred.add(host);
        relays.stream().filter(relay -> relay.caller().equals(host)).forEach(Relay::breakOff);
    }

    /** All that a host sends or receives takes from once to twice this long. */
    public synchronized void delay(InetAddress host, Duration delay) {
        delays.put(host, delay);
    }

    /** Ends every fault. */
    public synchronized void mend() {
        cuts.clear();
        barred.clear();
        delays.clear();
        notifyAll();
    }

    /** The addresses of callers that are no node's, and whose traffic no fault has touched. */
    synchronized Set<InetAddress> strangers() {
        return Set.copyOf(strangers);
    }

    void awaitPassage(InetAddress from, InetAddress to) throws InterruptedException {
        Duration delay;
        synchronized (this) {
            while (cuts.contains(new Direction(from, to))) {
                wait();
            }
            delay = delays.getOrDefault(from, delays.get(to));
        }
        if (delay != null) {
            Thread.sleep(delay);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        for (ServerSocket proxy : proxies) {
            proxy.close();
        }
        relays.forEach(Relay::breakOff);
        mend();
    }

    private void accept(ServerSocket proxy, InetSocketAddress real) {
        try {
            while (true) {
                admit(new Relay(this, proxy.accept(), real));
            }
        } catch (IOException failure) {
            if (!proxy.isClosed()) {
                throw new UncheckedIOException(failure);
            }
        }
    }

    private synchronized void admit(Relay relay) {
        if (!hosts.contains(relay.caller())) {
            strangers.add(relay.caller());
        }
        if (barred.contains(relay.caller())) {
            relay.breakOff();
            return;
        }
        relays.add(relay);
        Thread.ofPlatform().daemon().start(() -> {
            try {
                relay.run();
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
            } finally {
                relays.remove(relay);
            }
        });
    }
}

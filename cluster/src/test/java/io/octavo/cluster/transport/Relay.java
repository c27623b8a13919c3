package io.octavo.cluster.transport;

import io.octavo.cluster.wire.Network;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A proxy in front of a node that records what passes, and can swallow it. */
final class Relay implements AutoCloseable {
    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final ByteArrayOutputStream recording = new ByteArrayOutputStream();
    private final AtomicInteger accepted = new AtomicInteger();
    private final AtomicInteger hangUps = new AtomicInteger();
    private volatile int swallowed;

    Relay(Network target) throws IOException {
        Thread.startVirtualThread(() -> {
            try {
                while (true) {
                    Socket caller = server.accept();
                    sockets.add(caller);
                    Socket callee = new Socket(InetAddress.getLoopbackAddress(), Nodes.port(target));
                    sockets.add(callee);
                    int number = accepted.incrementAndGet();
                    Thread.startVirtualThread(() -> copy(caller, callee, number));
                    Thread.startVirtualThread(() -> copy(callee, caller, number));
                }
            } catch (IOException _) {
                // The relay is closed.
            }
        });
    }

    String address() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    /** The connections made so far stay open and carry nothing more. New ones work. */
    void blackHole() {
        swallowed = accepted.get();
    }

    /** How many ends of swallowed connections have been closed by their nodes. */
    int hangUps() {
        return hangUps.get();
    }

    byte[] recording() {
        return recording.toByteArray();
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    private void copy(Socket from, Socket to, int number) {
        byte[] buffer = new byte[65_536];
        try {
            to.setTcpNoDelay(true);
            for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
                if (number > swallowed) {
                    recording.write(buffer, 0, count);
                    to.getOutputStream().write(buffer, 0, count);
                }
            }
        } catch (IOException _) {
            // A reset is a way to hang up.
        }
        if (number <= swallowed) {
            hangUps.incrementAndGet();
        }
    }
}

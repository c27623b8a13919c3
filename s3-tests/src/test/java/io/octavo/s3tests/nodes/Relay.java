package io.octavo.s3tests.nodes;

import io.octavo.s3tests.harness.Content;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;

/** Carries one connection between two nodes, with a thread for each direction. */
final class Relay {
    private static final int BUFFER_BYTES = 256 * Content.KIB;

    private final Switchboard switchboard;
    private final InetAddress caller;
    private final InetSocketAddress callee;
    private final Socket incoming;
    private final Socket outgoing = new Socket();

    Relay(Switchboard switchboard, Socket incoming, InetSocketAddress callee) {
        this.switchboard = switchboard;
        this.caller = incoming.getInetAddress();
        this.callee = callee;
        this.incoming = incoming;
    }

    InetAddress caller() {
        return caller;
    }

    /** Returns when both directions have ended. */
    void run() throws InterruptedException {
        try {
            switchboard.awaitPassage(caller, callee.getAddress());
            outgoing.bind(new InetSocketAddress(caller, 0));
            outgoing.connect(callee);
            incoming.setTcpNoDelay(true);
            outgoing.setTcpNoDelay(true);
            Thread back = Thread.ofPlatform().daemon().start(() -> pump(outgoing, incoming));
            pump(incoming, outgoing);
            back.join();
        } catch (IOException _) {
            // The callee is down, which the caller learns from the end of its connection.
            switchboard.awaitPassage(callee.getAddress(), caller);
        } finally {
            breakOff();
        }
    }

    void breakOff() {
        try (incoming;
                outgoing) {
            // Closing them ends both pumps.
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void pump(Socket from, Socket to) {
        byte[] buffer = new byte[BUFFER_BYTES];
        try {
            for (int count = read(from, to, buffer); count >= 0; count = read(from, to, buffer)) {
                to.getOutputStream().write(buffer, 0, count);
            }
            to.shutdownOutput();
        } catch (IOException | InterruptedException _) {
            breakOff();
        }
    }

    /** The end of a connection is news that crosses the network too, so it is held like bytes are. */
    private int read(Socket from, Socket to, byte[] buffer) throws IOException, InterruptedException {
        try {
            return from.getInputStream().read(buffer);
        } finally {
            switchboard.awaitPassage(from.getInetAddress(), to.getInetAddress());
        }
    }
}

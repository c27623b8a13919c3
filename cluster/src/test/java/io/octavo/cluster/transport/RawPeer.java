package io.octavo.cluster.transport;

import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import javax.net.ssl.SSLContext;

/** One end of a connection that a test drives frame by frame. While it does not read, it is like a stopped process. */
record RawPeer(Socket socket) implements AutoCloseable {
    static final SSLContext MEMBER = new Tls(Nodes.SECRET).context();

    static RawPeer dial(SSLContext tls, Network node) throws IOException {
        return over(tls.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), Nodes.port(node)));
    }

    static RawPeer dialPlain(Network node) throws IOException {
        return over(new Socket(InetAddress.getLoopbackAddress(), Nodes.port(node)));
    }

    static ServerSocket listen() throws IOException {
        return MEMBER.getServerSocketFactory().createServerSocket(0, 50, InetAddress.getLoopbackAddress());
    }

    static RawPeer over(Socket socket) throws IOException {
        socket.setSoTimeout((int) Nodes.PATIENCE.toMillis());
        socket.setTcpNoDelay(true);
        return new RawPeer(socket);
    }

    RawPeer greet() throws IOException {
        send(Frame.Greeting.ours(Call.Lane.BULK));
        read();
        return this;
    }

    void send(Frame frame) throws IOException {
        send(Bytes.concat(List.of(frame.head(), frame.body())));
    }

    void send(Bytes bytes) throws IOException {
        socket.getOutputStream().write(bytes.toArray());
    }

    Frame read() throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        return Frame.decode(Bytes.wrap(in.readNBytes(in.readInt())));
    }

    /** Waits for the other side to hang up, and gives what it has sent. */
    Bytes rest() throws SocketTimeoutException {
        Encoder heard = new Encoder();
        try {
            for (int next; (next = socket.getInputStream().read()) >= 0; ) {
                heard.u8(next);
            }
        } catch (SocketTimeoutException stillOpen) {
            throw stillOpen;
        } catch (IOException _) {
            // A reset or an alert is a way to hang up.
        }
        return heard.finish();
    }

    @Override
    public void close() throws IOException {
        if (!socket.isClosed()) {
            // Closing TLS would otherwise wait as long as a read.
            socket.setSoTimeout(1);
            socket.close();
        }
    }
}

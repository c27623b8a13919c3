package io.octavo.s3tests.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** One HTTP/1.1 connection, on which a test decides when each piece of a request is sent. */
public final class RawConnection implements AutoCloseable {
    private final Socket socket;
    private final InputStream in;

    public RawConnection(Endpoint endpoint) throws IOException {
        socket = endpoint.connect();
        in = new BufferedInputStream(socket.getInputStream());
    }

    public RawResponse exchange(RawRequest request) throws IOException {
        sendHead(request);
        sendBody(request);
        return receive(request);
    }

    public void sendHead(RawRequest request) throws IOException {
        StringBuilder head = new StringBuilder(request.method + " " + request.target + " HTTP/1.1\r\n");
        request.headers.forEach((name, value) -> head.append(name + ": " + value + "\r\n"));
        send(head.append("\r\n").toString().getBytes(UTF_8));
    }

    public void sendBody(RawRequest request) throws IOException {
        if (!request.headers.containsKey("transfer-encoding")) {
            send(request.body);
            return;
        }
        byte[] length = (Integer.toHexString(request.body.length) + "\r\n").getBytes(UTF_8);
        send(Content.concat(length, request.body, "\r\n0\r\n\r\n".getBytes(UTF_8)));
    }

    public void send(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    /** Stops sending, and waits until the server has given the connection up. */
    public void breakOff() throws IOException {
        socket.shutdownOutput();
        assertThat(new String(in.readAllBytes(), UTF_8)).doesNotStartWith("HTTP/1.1 2");
    }

    /** Reads the next answer, which may be an interim one. */
    public RawResponse receive(RawRequest request) throws IOException {
        int status = Integer.parseInt(line().split(" ", 3)[1]);
        Map<String, String> headers = new TreeMap<>();
        for (String line = line(); !line.isEmpty(); line = line()) {
            String[] field = line.split(":", 2);
            headers.merge(field[0].toLowerCase(Locale.ROOT), field[1].strip(), (a, b) -> a + ", " + b);
        }
        boolean bodiless = request.method.equals("HEAD") || status == 100 || status == 204 || status == 304;
        return new RawResponse(status, headers, ByteBuffer.wrap(bodiless ? new byte[0] : body(headers)));
    }

    private byte[] body(Map<String, String> headers) throws IOException {
        if (headers.containsKey("content-length")) {
            return exactly(Integer.parseInt(headers.get("content-length")));
        }
        assertThat(headers).containsEntry("transfer-encoding", "chunked");
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        int size;
        do {
            size = Integer.parseInt(line(), 16);
            body.writeBytes(exactly(size));
            assertThat(line()).isEmpty();
        } while (size > 0);
        return body.toByteArray();
    }

    private byte[] exactly(int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new EOFException("the server closed the connection inside a body");
        }
        return bytes;
    }

    private String line() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("the server closed the connection without an answer");
            }
            line.write(next);
        }
        return line.toString(UTF_8).stripTrailing();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}

package io.octavo.gateway.http;

import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.bytes.Bytes;
import io.vertx.core.http.HttpServerResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The answer to one request, for one thread. Nothing is sent, and all can be reset, until the first byte of the body. */
public final class Response {
    /** How far a source may be ahead of the socket. Its own budget no longer counts a slice that the sink has taken. */
    private static final int QUEUED_BYTES_MAX = 256 << 10;

    private static final int CROWDED_QUEUED_BYTES_MAX = 16 << 10;

    private final HttpServerResponse response;
    private final InboundBody requestBody;
    private final Connection connection;
    private final Duration patience;
    private final List<Map.Entry<String, String>> lasting = new ArrayList<>();
    private @Nullable OutboundBody outbound;
    private IntConsumer meter = _ -> {};
    private int queuedBytesMax = QUEUED_BYTES_MAX;
    private long owedBytes;
    private boolean begun;
    private boolean finished;

    Response(HttpServerResponse response, InboundBody requestBody, Connection connection, Duration patience) {
        this.response = response;
        this.requestBody = requestBody;
        this.connection = connection;
        this.patience = patience;
    }

    public Response status(int status) {
        response.setStatusCode(status);
        return this;
    }

    public int status() {
        return response.getStatusCode();
    }

    /** Is told the length of each slice of the body that goes out. */
    public void meter(IntConsumer sentBytes) {
        meter = sentBytes;
    }

    /** Sets a header, unless the value is null. Each character of the value is sent as one byte. */
    public Response header(String name, @Nullable String value) {
        if (value != null) {
            response.headers().set(name, value);
        }
        return this;
    }

    /** Sets a header that outlasts a {@link #reset}, so that an error carries it too. */
    public Response lastingHeader(String name, String value) {
        lasting.add(Map.entry(name, value));
        return header(name, value);
    }

    public void send() {
        begin();
        end(List.of());
    }

    public void send(XmlWriter document) {
        Bytes xml = document.finish();
        header("Content-Type", "application/xml").stream(xml.length(), sink -> sink.accept(xml));
    }

    /** Sends the slices that the source passes to its sink, which must add up to the length and not change later. */
    public void stream(long length, Consumer<Consumer<Bytes>> source) {
        header("Content-Length", Long.toString(length));
        if (length == 0) {
            send();
            return;
        }
        owedBytes = length;
        if (length <= queuedBytesMax) {
            // One write to the socket costs less than several, and a failure on the way is still a proper error.
            List<Bytes> slices = new ArrayList<>();
            source.accept(slices::add);
            write(slices);
        } else {
            source.accept(slice -> write(List.of(slice)));
        }
        if (!finished) {
            throw new IllegalStateException("the body ended " + owedBytes + " bytes short of its length");
        }
    }

    /** Whether the status has gone out, so that a failure can only be shown by breaking the connection. */
    public boolean hasBegun() {
        return begun;
    }

    /** Forgets the headers of a response that has not begun. */
    public Response reset() {
        response.headers().clear();
        lasting.forEach(field -> header(field.getKey(), field.getValue()));
        return this;
    }

    /** For before the handler starts. */
    void shortenQueue() {
        queuedBytesMax = CROWDED_QUEUED_BYTES_MAX;
    }

    boolean isFinished() {
        return finished;
    }

    private void write(List<Bytes> slices) {
        int length = 0;
        for (Bytes slice : slices) {
            length += slice.length();
        }
        if (length > owedBytes) {
            throw new IllegalStateException("the body is longer than its length");
        }
        if (length == 0) {
            return;
        }
        owedBytes -= length;
        meter.accept(length);
        if (outbound == null) {
            begin();
            if (owedBytes == 0 && length <= OutboundBody.SMALL_PIECE_BYTES) {
                end(slices);
                return;
            }
            outbound = new OutboundBody(response, connection, owedBytes + length, queuedBytesMax, patience);
        }
        outbound.write(slices);
        finished = owedBytes == 0;
    }

    private void begin() {
        begun = true;
        header("Date", HttpDates.format(Instant.now()));
        if (response.getStatusCode() < 300) {
            // botocore mistakes the next response on the connection if a success comes without it.
            requestBody.invite();
        }
        if (!requestBody.discard()) {
            header("Connection", "close");
        }
    }

    private void end(List<Bytes> body) {
        response.end(OutboundBody.wrap(body));
        finished = true;
    }
}

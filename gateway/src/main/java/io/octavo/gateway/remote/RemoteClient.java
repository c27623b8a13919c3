package io.octavo.gateway.remote;

import io.octavo.gateway.auth.ClientKey;
import io.octavo.storage.bytes.Bytes;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Sends requests over pooled connections, and never follows a redirect. Safe for any number of threads. */
public final class RemoteClient implements AutoCloseable {
    private final @Nullable ClientKey key;
    private final Duration patience;
    private final HttpClient http;

    /**
     * Connects at the first request.
     *
     * @param key null for anonymous requests, and for presigned URLs
     * @param patience how long a request may stand still, at any stage; one that moves may take any time
     */
    public RemoteClient(@Nullable ClientKey key, Duration patience) {
        this(key, patience, null);
    }

    /** With the certificates to trust, or null for Java's. */
    public RemoteClient(@Nullable ClientKey key, Duration patience, @Nullable SSLContext trust) {
        this.key = key;
        this.patience = patience;
        HttpClient.Builder builder = HttpClient.newBuilder();
        http = (trust == null ? builder : builder.sslContext(trust))
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .executor(Executors.newVirtualThreadPerTaskExecutor())
                .build();
    }

    /** Returns a reply of any status, once its head has come. The caller closes it. */
    public RemoteReply send(RemoteRequest request) throws IOException {
        AtomicLong movedNanos = new AtomicLong(System.nanoTime());
        CompletableFuture<HttpResponse<InputStream>> answer =
                http.sendAsync(prepare(request, movedNanos), _ -> new ReplyBody(patience));
        try {
            HttpResponse<InputStream> response = await(answer, movedNanos);
            return new RemoteReply(response.statusCode(), response.headers(), response.body());
        } catch (TimeoutException _) {
            giveUp(answer);
            throw new HttpTimeoutException(request + " has stood still for " + patience.toMillis() + " ms");
        } catch (ExecutionException failure) {
            throw new IOException(request + " failed (" + failure.getCause() + ")", failure);
        } catch (InterruptedException _) {
            giveUp(answer);
            Thread.currentThread().interrupt();
            throw new InterruptedIOException(request + " was interrupted");
        }
    }

    /** As {@link #send}, but any status other than 2xx is a {@link RemoteException}. */
    public RemoteReply call(RemoteRequest request) throws IOException {
        return send(request).orThrow();
    }

    /** Breaks off the requests that are under way. */
    @Override
    public void close() {
        http.shutdownNow();
    }

    private <T> T await(CompletableFuture<T> answer, AtomicLong movedNanos)
            throws ExecutionException, InterruptedException, TimeoutException {
        while (true) {
            long moved = movedNanos.get();
            try {
                return answer.get(moved + patience.toNanos() - System.nanoTime(), TimeUnit.NANOSECONDS);
            } catch (TimeoutException timeout) {
                if (movedNanos.get() == moved) {
                    throw timeout;
                }
            }
        }
    }

    private static void giveUp(CompletableFuture<HttpResponse<InputStream>> answer) throws IOException {
        if (!answer.cancel(true) && !answer.isCompletedExceptionally()) {
            answer.join().body().close();
        }
    }

    private HttpRequest prepare(RemoteRequest request, AtomicLong movedNanos) {
        HttpRequest.BodyPublisher body = switch (request.payload()) {
            case RemoteRequest.InMemory(Bytes bytes) ->
                publisher(
                        bytes.length(),
                        () -> new ByteArrayInputStream(bytes.array(), bytes.offset(), bytes.length()),
                        movedNanos);
            case RemoteRequest.Streamed streamed -> publisher(streamed.length(), streamed.open(), movedNanos);
        };
        HttpRequest.Builder builder = HttpRequest.newBuilder(request.uri()).method(request.method(), body);
        Bytes signedBody = request.payload() instanceof RemoteRequest.InMemory(Bytes bytes) ? bytes : null;
        Map<String, String> headers = key == null
                ? request.headers()
                : key.sign(request.method(), request.uri(), request.headers(), signedBody, Instant.now());
        headers.forEach(builder::header);
        return builder.build();
    }

    private static HttpRequest.BodyPublisher publisher(long length, Supplier<InputStream> open, AtomicLong movedNanos) {
        Supplier<InputStream> watched = () -> new FilterInputStream(open.get()) {
            @Override
            public int read(byte[] target, int offset, int count) throws IOException {
                int read = in.read(target, offset, count);
                movedNanos.set(System.nanoTime());
                return read;
            }
        };
        return length == 0
                ? BodyPublishers.noBody()
                : BodyPublishers.fromPublisher(BodyPublishers.ofInputStream(watched), length);
    }
}

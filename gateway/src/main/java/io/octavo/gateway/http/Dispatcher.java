package io.octavo.gateway.http;

import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Admits connections and requests within the limits, and starts a virtual thread for each request. */
final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

    /** Further requests are a crowd, whose queues must be short: no budget counts them, and thousands would fill the heap. */
    private static final int UNCROWDED_REQUESTS_MAX = 128;

    private final HttpService service;
    private final HttpLimits limits;
    private final Semaphore permits;
    private final Slack slack = new Slack();
    private final Map<HttpConnection, Connection> connections = new ConcurrentHashMap<>();
    private final ThreadFactory threads = Thread.ofVirtual().name("request").factory();

    Dispatcher(HttpService service, HttpLimits limits) {
        this.service = service;
        this.limits = limits;
        this.permits = new Semaphore(limits.requestsMax());
    }

    void connected(HttpConnection opened) {
        Connection connection = new Connection(opened, slack);
        opened.exceptionHandler(failure -> LOG.debug("A connection failed", failure));
        if (connections.size() >= limits.connectionsMax()) {
            connection.abort();
            return;
        }
        connections.put(opened, connection);
        opened.closeHandler(_ -> connections.remove(opened));
    }

    void requested(HttpServerRequest request) {
        Connection connection = connections.get(request.connection());
        if (connection == null) {
            return;
        }
        Exchange exchange = new Exchange(request, connection, limits.patience());
        if (request.response().writeQueueFull()) {
            // A client that sends requests without reading the answers must not make them pile up.
            request.response().drainHandler(_ -> {
                request.response().drainHandler(null);
                admit(exchange, connection);
            });
        } else {
            admit(exchange, connection);
        }
    }

    void malformed(HttpServerRequest request) {
        Exchange exchange = new Exchange(request, new Connection(request.connection(), slack), limits.patience());
        exchange.response().header("Connection", "close");
        service.refuse(exchange, explain(request.decoderResult().cause()));
    }

    void closeIdleConnections() {
        for (Connection connection : connections.values()) {
            if (connection.isIdleFor(limits.patience())) {
                connection.abort();
            }
        }
    }

    /** Waits for the handlers that are running, and admits no others. */
    boolean awaitHandlers(Duration time) throws InterruptedException {
        return permits.tryAcquire(limits.requestsMax(), time.toNanos(), TimeUnit.NANOSECONDS);
    }

    void abortConnections() {
        connections.values().forEach(Connection::abort);
    }

    private void admit(Exchange exchange, Connection connection) {
        if (!permits.tryAcquire()) {
            service.refuse(exchange, new S3Exception(S3Error.SLOW_DOWN, "Too many requests are in flight."));
            return;
        }
        connection.requestBegan();
        exchange.begin(limits.requestsMax() - permits.availablePermits() > UNCROWDED_REQUESTS_MAX);
        threads.newThread(() -> serve(exchange, connection)).start();
    }

    private void serve(Exchange exchange, Connection connection) {
        try {
            service.serve(exchange);
        } finally {
            exchange.end();
            permits.release();
            connection.requestEnded();
            if (!exchange.response().isFinished()) {
                connection.abort();
            }
        }
    }

    private static S3Exception explain(Throwable cause) {
        return switch (cause) {
            case TooLongHttpLineException _ ->
                new S3Exception(
                        S3Error.INVALID_URI,
                        "The request line is longer than " + HttpLimits.REQUEST_LINE_BYTES_MAX + " bytes.");
            case TooLongHttpHeaderException _ ->
                new S3Exception(
                        S3Error.REQUEST_HEADER_SECTION_TOO_LARGE,
                        "The headers are longer than " + HttpLimits.HEADER_BYTES_MAX + " bytes.");
            default -> new S3Exception(S3Error.BAD_REQUEST, "The request is not valid HTTP: " + cause.getMessage());
        };
    }
}

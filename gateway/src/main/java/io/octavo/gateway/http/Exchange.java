package io.octavo.gateway.http;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RequestHead;
import io.vertx.core.http.HttpServerRequest;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One request and its response. */
public final class Exchange {
    private final HttpServerRequest request;
    private final Connection connection;
    private final InboundBody body;
    private final Response response;
    private final @Nullable RequestHead asked;

    /** Runs on the event loop, before any of the body has been delivered. */
    Exchange(HttpServerRequest request, Connection connection, Duration patience) {
        this.request = request;
        this.connection = connection;
        this.body = new InboundBody(request, connection, patience);
        this.response = new Response(request.response(), body, connection, patience);
        this.asked = null;
    }

    private Exchange(Exchange original, RequestHead asked) {
        this.request = original.request;
        this.connection = original.connection;
        this.body = original.body;
        this.response = original.response;
        this.asked = asked;
    }

    /** This exchange as another service is to see it. */
    public Exchange asking(RequestHead other) {
        return new Exchange(this, other);
    }

    /** Decodes the request line and the headers, and refuses them if they are ill-formed. */
    public RequestHead head() {
        if (asked != null) {
            return asked;
        }
        String path = request.path();
        if (path == null || !path.startsWith("/")) {
            throw S3Error.INVALID_URI.exception("The request's path must start with a slash.");
        }
        return new RequestHead(
                request.method().name(),
                path,
                Objects.requireNonNullElse(request.query(), ""),
                Headers.of(request.headers()),
                Objects.requireNonNullElse(request.getHeader("host"), ""),
                request.isSSL());
    }

    /** The other end of the socket. */
    public InetAddress client() {
        return connection.client();
    }

    /** The first read sends {@code 100 Continue} to a client that waits for it. */
    public Body body() {
        return body;
    }

    public Response response() {
        return response;
    }

    /** For the event loop, just before the handler starts. */
    void begin(boolean crowded) {
        if (crowded) {
            body.shortenQueue();
            response.shortenQueue();
        }
        body.widen();
    }

    /** For when the handler has returned. */
    void end() {
        body.giveBackSlack();
    }

    /** For logs: without the query, which may hold a signature, and without anything that a terminal would obey. */
    @Override
    public String toString() {
        return request.method() + " " + String.valueOf(request.path()).replaceAll("[^!-~]", "?");
    }
}

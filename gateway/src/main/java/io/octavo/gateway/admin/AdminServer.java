package io.octavo.gateway.admin;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.Json;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Answers health checks from the moment that the process starts, so that a long recovery is not taken for a hang. */
public final class AdminServer {
    private static final int IDLE_SECONDS_MAX = 60;
    private static final String TEXT = "text/plain; charset=utf-8";

    private final Vertx vertx;
    private final Supplier<StatusReport> status;
    private final HttpServer server;

    /** Blocks until it listens. It stops with the Vert.x instance. */
    public AdminServer(Vertx vertx, String host, int port, Supplier<StatusReport> status) {
        this.vertx = vertx;
        this.status = status;
        server = vertx.createHttpServer(
                new HttpServerOptions().setIdleTimeout(IDLE_SECONDS_MAX).setHttp2ClearTextEnabled(false));
        server.requestHandler(this::route).listen(port, host).await();
    }

    public int port() {
        return server.actualPort();
    }

    private void route(HttpServerRequest request) {
        if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            request.response().putHeader("Allow", "GET, HEAD");
            answer(request, 405, TEXT, "Only GET and HEAD are served here.\n");
            return;
        }
        switch (String.valueOf(request.path())) {
            case "/health/live" -> answer(request, 200, TEXT, "live\n");
            case "/health/ready" ->
                withStatus(
                        request, report -> answer(request, report.serves() ? 200 : 503, TEXT, report.health() + "\n"));
            case StatusReport.PATH ->
                withStatus(request, report -> answer(request, 200, "application/json", Json.encode(report)));
            default ->
                answer(
                        request,
                        404,
                        TEXT,
                        "This is Octavo's admin address. It serves /health/live, /health/ready and /health/status.\n");
        }
    }

    private void withStatus(HttpServerRequest request, Consumer<StatusReport> respond) {
        vertx.executeBlocking(status::get)
                .onSuccess(respond::accept)
                .onFailure(failure -> answer(request, 500, TEXT, "The status cannot be read: " + failure + "\n"));
    }

    private static void answer(HttpServerRequest request, int code, String type, String body) {
        request.response()
                .setStatusCode(code)
                .putHeader("Content-Type", type)
                .putHeader("Cache-Control", "no-store")
                .putHeader("X-Content-Type-Options", "nosniff")
                .end(body);
    }
}

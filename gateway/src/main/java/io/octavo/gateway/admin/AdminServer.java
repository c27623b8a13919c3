package io.octavo.gateway.admin;

import io.octavo.gateway.console.ConsoleFiles;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.ClientGoneException;
import io.octavo.gateway.http.Exchange;
import io.octavo.gateway.http.HttpLimits;
import io.octavo.gateway.http.HttpListener;
import io.octavo.gateway.http.HttpService;
import io.octavo.gateway.metrics.Metrics;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.vertx.core.Vertx;
import io.vertx.core.net.KeyCertOptions;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers health checks from the moment that the process starts, so that a long recovery is not taken for a hang. */
public final class AdminServer implements HttpService {
    private static final Logger LOG = LoggerFactory.getLogger(AdminServer.class);
    private static final HttpLimits LIMITS =
            new HttpLimits(S3Relay.REQUESTS_MAX + 128, 1024, Duration.ofSeconds(60), Duration.ofSeconds(1));
    private static final String JSON = "application/json";

    private final Supplier<StatusReport> status;
    private final Metrics metrics;
    private volatile @Nullable AdminApi api;

    public AdminServer(Supplier<StatusReport> status, Metrics metrics) {
        this.status = status;
        this.metrics = metrics;
    }

    /** Blocks until it listens, with TLS if there is a certificate. Each address has limits of its own. */
    public HttpListener listen(Vertx vertx, String host, int port, @Nullable KeyCertOptions tls) {
        return new HttpListener(vertx, host, port, tls, LIMITS, this);
    }

    /** Starts answering the admin API, once there is a store. */
    public void offer(AdminApi calls) {
        api = calls;
    }

    @Override
    public void serve(Exchange exchange) {
        try {
            route(exchange);
        } catch (S3Exception refusal) {
            refuse(exchange, refusal);
        } catch (AdminRefusal refusal) {
            fail(exchange, refusal.status(), refusal);
        } catch (StorageException failure) {
            fail(exchange, 503, failure);
        } catch (ClientGoneException gone) {
            LOG.debug("{} was not answered", exchange, gone);
        } catch (RuntimeException failure) {
            LOG.error("{} failed", exchange, failure);
            fail(exchange, 500, new AdminRefusal(500, "The server has failed; its log says why"));
        }
    }

    @Override
    public void refuse(Exchange exchange, S3Exception reason) {
        fail(exchange, reason.error().status(), reason);
    }

    private void route(Exchange exchange) {
        RequestHead head = exchange.head();
        if (head.path().startsWith(AdminCall.PREFIX)) {
            AdminApi calls = api;
            if (calls == null) {
                throw new AdminRefusal(503, "The node is starting");
            }
            Bytes json = calls.answer(head, exchange);
            if (json != null) {
                answer(exchange, 200, JSON, json);
            }
            return;
        }
        if (!head.method().equals("GET") && !head.method().equals("HEAD")) {
            exchange.response().header("Allow", "GET, HEAD");
            throw new AdminRefusal(405, "Only GET and HEAD are served here");
        }
        if (ConsoleFiles.serve(head, exchange.response())) {
            return;
        }
        switch (head.path()) {
            case "/health/live" -> answerWord(exchange, 200, "live");
            case "/health/ready" -> {
                StatusReport report = status.get();
                answerWord(exchange, report.serves() ? 200 : 503, report.health());
            }
            case "/metrics" -> answer(exchange, 200, Metrics.CONTENT_TYPE, metrics.scrape());
            case StatusReport.PATH -> answer(exchange, 200, JSON, AdminJson.write(status.get()));
            default ->
                throw new AdminRefusal(
                        404,
                        "This is Octavo's admin address. It serves the console at /, /health/live, /health/ready, /health/status, /metrics and "
                                + AdminCall.PREFIX);
        }
    }

    private static void fail(Exchange exchange, int code, RuntimeException reason) {
        answer(exchange, code, JSON, AdminJson.write(new AdminRefusal.Body(String.valueOf(reason.getMessage()))));
    }

    private static void answerWord(Exchange exchange, int code, String word) {
        answer(exchange, code, "text/plain; charset=utf-8", Bytes.utf8(word + "\n"));
    }

    private static void answer(Exchange exchange, int code, String type, Bytes body) {
        exchange
                .response()
                .status(code)
                .header("Content-Type", type)
                .header("Cache-Control", "no-store")
                .header("X-Content-Type-Options", "nosniff")
                .stream(body.length(), sink -> sink.accept(body));
    }
}

package io.octavo.gateway.http;

import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.SocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A listening socket, served by several event loops. Starting and closing block, so neither suits an event loop. */
public final class HttpListener implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HttpListener.class);
    private static final int READ_BYTES_MAX = 256 * 1024;
    private static final int BACKLOG = 4096;
    private static final Duration UNWIND_TIME = Duration.ofSeconds(2);

    private final Vertx vertx;
    private final HttpLimits limits;
    private final Dispatcher dispatcher;
    private final List<HttpServer> servers = new CopyOnWriteArrayList<>();
    private final String deployment;
    private final long idleTimer;

    /** Listens on the port, or on a free one if that is 0, with TLS if there is a certificate. */
    public HttpListener(
            Vertx vertx, String host, int port, @Nullable KeyCertOptions tls, HttpLimits limits, HttpService service) {
        this.vertx = vertx;
        this.limits = limits;
        this.dispatcher = new Dispatcher(service, limits);
        HttpServerOptions options = options(tls);
        // Vert.x gives one free port to all the servers that ask with the same id.
        SocketAddress address = port == 0
                ? SocketAddress.sharedRandomPort(ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE), host)
                : SocketAddress.inetSocketAddress(port, host);
        // The other half of the processors is left to the handlers.
        int eventLoops = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
        Supplier<Deployable> server = () -> _ -> listen(address, options);
        this.deployment = vertx.deployVerticle(server, new DeploymentOptions().setInstances(eventLoops))
                .await();
        this.idleTimer = vertx.setPeriodic(
                Math.max(1, limits.patience().toMillis() / 8), _ -> dispatcher.closeIdleConnections());
    }

    public int port() {
        return servers.getFirst().actualPort();
    }

    /** Shows new connections another certificate. Those that are open go on. */
    public void useCertificate(KeyCertOptions tls) {
        servers.forEach(server ->
                server.updateSSLOptions(options(tls).getSslOptions(), true).await());
    }

    /** Stops accepting, gives requests in flight their grace, then breaks the connections that remain. */
    @Override
    public void close() {
        servers.forEach(server -> server.shutdown(limits.shutdownGrace()));
        try {
            if (!dispatcher.awaitHandlers(limits.shutdownGrace())) {
                dispatcher.abortConnections();
                if (!dispatcher.awaitHandlers(UNWIND_TIME)) {
                    LOG.warn("Some requests were still waiting for storage when the server stopped");
                }
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        vertx.cancelTimer(idleTimer);
        // The last responses may still be on their way out, but a client that does not take them is not waited for.
        long deadline = vertx.setTimer(UNWIND_TIME.toMillis(), _ -> dispatcher.abortConnections());
        vertx.undeploy(deployment).await();
        vertx.cancelTimer(deadline);
    }

    private Future<HttpServer> listen(SocketAddress address, HttpServerOptions options) {
        HttpServer server = vertx.createHttpServer(options)
                .connectionHandler(dispatcher::connected)
                .requestHandler(dispatcher::requested)
                .invalidRequestHandler(dispatcher::malformed)
                .exceptionHandler(failure -> LOG.debug("A connection failed before its first request", failure));
        servers.add(server);
        return server.listen(address);
    }

    private static HttpServerOptions options(@Nullable KeyCertOptions tls) {
        return new HttpServerOptions()
                .setSsl(tls != null)
                .setKeyCertOptions(tls)
                .setHttp2ClearTextEnabled(false)
                // Or every request and response passes a handler for them.
                .setPerFrameWebSocketCompressionSupported(false)
                .setPerMessageWebSocketCompressionSupported(false)
                .setAcceptBacklog(BACKLOG)
                .setMaxInitialLineLength(HttpLimits.REQUEST_LINE_BYTES_MAX)
                .setMaxHeaderSize(HttpLimits.HEADER_BYTES_MAX)
                .setMaxChunkSize(READ_BYTES_MAX);
    }
}

package io.octavo.gateway.s3;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.gateway.http.HttpLimits;
import io.octavo.gateway.http.HttpListener;
import io.octavo.gateway.http.HttpService;
import io.octavo.gateway.metrics.Metrics;
import io.vertx.core.Vertx;
import io.vertx.core.net.KeyCertOptions;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** The S3 API of a catalog, on a port. It uses epoll if the Vert.x instance was built to prefer a native transport. */
public final class S3Server implements AutoCloseable {
    private final HttpListener listener;
    private final HttpService service;

    private S3Server(HttpListener listener, HttpService service) {
        this.listener = listener;
        this.service = service;
    }

    /** Blocks until the server listens, with TLS if there is a certificate. */
    public static S3Server start(
            Vertx vertx, S3Settings settings, @Nullable KeyCertOptions tls, Catalog catalog, Metrics metrics) {
        S3Service service = new S3Service(new Pipeline(catalog, settings, InstantSource.system()), metrics.requests());
        return new S3Server(
                new HttpListener(vertx, settings.host(), settings.port(), tls, HttpLimits.DEFAULT, service), service);
    }

    /** Shows new connections another certificate. */
    public void useCertificate(KeyCertOptions tls) {
        listener.useCertificate(tls);
    }

    /** What answers its requests. */
    public HttpService service() {
        return service;
    }

    public int port() {
        return listener.port();
    }

    /** Stops accepting, and blocks while requests in flight finish, for a bounded time. */
    @Override
    public void close() {
        listener.close();
    }
}

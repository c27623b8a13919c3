package io.octavo.gateway.s3;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.gateway.http.HttpLimits;
import io.octavo.gateway.http.HttpListener;
import io.octavo.gateway.metrics.RequestMeters;
import io.vertx.core.Vertx;
import io.vertx.core.net.PemKeyCertOptions;
import java.time.InstantSource;

/** The S3 API of a catalog, on a port. It uses epoll if the Vert.x instance was built to prefer a native transport. */
public final class S3Server implements AutoCloseable {
    private final HttpListener listener;

    private S3Server(HttpListener listener) {
        this.listener = listener;
    }

    /** Blocks until the server listens. */
    public static S3Server start(Vertx vertx, S3Settings settings, Catalog catalog, RequestMeters meters) {
        S3Service service = new S3Service(new Pipeline(catalog, settings, InstantSource.system()), meters);
        PemKeyCertOptions tls = settings.tls() == null ? null : pem(settings.tls());
        return new S3Server(
                new HttpListener(vertx, settings.host(), settings.port(), tls, HttpLimits.DEFAULT, service));
    }

    public int port() {
        return listener.port();
    }

    /** Stops accepting, and blocks while requests in flight finish, for a bounded time. */
    @Override
    public void close() {
        listener.close();
    }

    private static PemKeyCertOptions pem(S3Settings.Tls tls) {
        return new PemKeyCertOptions()
                .setCertPath(tls.certificate().toAbsolutePath().toString())
                .setKeyPath(tls.key().toAbsolutePath().toString());
    }
}

package io.octavo.gateway.s3;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.gateway.http.HttpLimits;
import io.octavo.gateway.http.HttpListener;
import io.octavo.gateway.http.HttpService;
import io.octavo.gateway.metrics.Metrics;
import io.octavo.gateway.tls.CertificateWatch;
import io.vertx.core.Vertx;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** The S3 API of a catalog, on a port. It uses epoll if the Vert.x instance was built to prefer a native transport. */
public final class S3Server implements AutoCloseable {
    private final HttpListener listener;
    private final HttpService service;
    private final @Nullable CertificateWatch certificate;

    private S3Server(HttpListener listener, HttpService service, @Nullable CertificateWatch certificate) {
        this.listener = listener;
        this.service = service;
        this.certificate = certificate;
    }

    /** Blocks until the server listens. */
    public static S3Server start(Vertx vertx, S3Settings settings, Catalog catalog, Metrics metrics) {
        S3Service service = new S3Service(new Pipeline(catalog, settings, InstantSource.system()), metrics.requests());
        S3Settings.Tls tls = settings.tls();
        CertificateWatch certificate = tls == null ? null : new CertificateWatch(tls.certificate(), tls.key());
        HttpListener listener = new HttpListener(
                vertx,
                settings.host(),
                settings.port(),
                certificate == null ? null : certificate.current().options(),
                HttpLimits.DEFAULT,
                service);
        if (certificate != null) {
            certificate.start(listener::useCertificate);
            metrics.watchCertificate(() -> certificate.current().expiry());
        }
        return new S3Server(listener, service, certificate);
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
        if (certificate != null) {
            certificate.close();
        }
        listener.close();
    }
}

package io.octavo.gateway.tls;

import io.vertx.core.net.KeyCertOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the files of a certificate. It compares their contents, so a renewal may rewrite them, rename others over them
 * or turn a link. While they are no valid pair, as between the two writes of a renewal, the last good one stays.
 */
public final class CertificateWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CertificateWatch.class);
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    private final Path chainFile;
    private final Path keyFile;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(
            Thread.ofVirtual().name("certificate").factory());
    private ServerCertificate.Pem served;
    private volatile ServerCertificate current;
    private String complaint = "";

    /** Throws as {@link ServerCertificate#read} does. */
    public CertificateWatch(Path chainFile, Path keyFile) {
        this.chainFile = chainFile;
        this.keyFile = keyFile;
        served = ServerCertificate.text(chainFile, keyFile);
        current = ServerCertificate.parse(served, chainFile, keyFile);
        warnIfExpired();
    }

    public ServerCertificate current() {
        return current;
    }

    /** Hands each new certificate to the listener, which may block. */
    public void start(Consumer<KeyCertOptions> listener) {
        var _ = timer.scheduleWithFixedDelay(
                () -> check(listener), INTERVAL.toMillis(), INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        timer.shutdown();
    }

    void check(Consumer<KeyCertOptions> listener) {
        try {
            ServerCertificate.Pem now = ServerCertificate.text(chainFile, keyFile);
            if (!now.equals(served)) {
                ServerCertificate renewed = ServerCertificate.parse(now, chainFile, keyFile);
                listener.accept(renewed.options());
                served = now;
                current = renewed;
                LOG.info("Serving the new certificate in {}, which expires at {}", chainFile, renewed.expiry());
                warnIfExpired();
            }
            complaint = "";
        } catch (Exception failure) { // Vert.x throws checked exceptions without declaring them.
            String reason = String.valueOf(failure.getMessage());
            if (!reason.equals(complaint)) {
                LOG.warn("Still serving the previous certificate: {}", reason);
            }
            complaint = reason;
        }
    }

    private void warnIfExpired() {
        if (current.expiry().isBefore(Instant.now())) {
            LOG.warn("The certificate in {} expired at {}, and clients will refuse it", chainFile, current.expiry());
        }
    }
}

package io.octavo.gateway.command;

import io.octavo.gateway.request.SavedText;
import io.octavo.storage.bytes.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --ca-bundle}. Commands take it as a mixin. */
public final class TrustedIssuers {
    public static final String ADVICE = "For a private certificate, give --ca-bundle";
    private static final int FILE_BYTES_MAX = 4 << 20;

    @Option(
            names = "--ca-bundle",
            paramLabel = "PEM",
            description = "The certificates to trust, for a private or self-signed one. Default: Java's.")
    @Nullable
    Path bundle;

    /** Whether a request has failed for the server's certificate, which another try does not change. */
    public static boolean haveRefused(IOException failure) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(CertificateException.class::isInstance);
    }

    /** A context that trusts the bundle's certificates and no others, or null for Java's own. */
    public @Nullable SSLContext context() {
        return bundle == null ? null : read(bundle);
    }

    private static SSLContext read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            String pem = SavedText.lenient(Bytes.wrap(in.readNBytes(FILE_BYTES_MAX)));
            KeyStore issuers = KeyStore.getInstance(KeyStore.getDefaultType());
            issuers.load(null, null);
            for (Certificate issuer : CertificateFactory.getInstance("X.509")
                    .generateCertificates(
                            new ByteArrayInputStream(Bytes.utf8(pem).toArray()))) {
                issuers.setCertificateEntry("issuer " + issuers.size(), issuer);
            }
            if (issuers.size() == 0) {
                throw new CertificateException("there is none");
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(issuers);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (IOException | GeneralSecurityException failure) {
            throw new CommandException(
                    Exit.USAGE,
                    "--ca-bundle %s must be a readable file of PEM certificates (%s)"
                            .formatted(file, failure.getClass().getSimpleName()),
                    failure);
        }
    }
}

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
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Reads the file of {@code --ca-bundle}. */
final class TrustedIssuers {
    private static final int FILE_BYTES_MAX = 4 << 20;

    private TrustedIssuers() {}

    /** A context that trusts these certificates, and no others. */
    static SSLContext read(Path file) {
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

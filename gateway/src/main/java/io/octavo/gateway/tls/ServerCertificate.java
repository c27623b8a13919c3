package io.octavo.gateway.tls;

import io.octavo.gateway.request.SavedText;
import io.octavo.storage.bytes.Bytes;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import javax.net.ssl.X509KeyManager;

/** A certificate chain with the private key that belongs to it. */
public record ServerCertificate(KeyCertOptions options, X509Certificate leaf) {
    private static final int FILE_BYTES_MAX = 1 << 20;

    /** What the two files held at one moment. */
    record Pem(String chain, String key) {
        @Override
        public String toString() {
            return "Pem";
        }
    }

    /** Throws {@link IllegalArgumentException} with a line that says what to do, and never quotes the key. */
    public static ServerCertificate read(Path chainFile, Path keyFile) {
        return parse(text(chainFile, keyFile), chainFile, keyFile);
    }

    public Instant expiry() {
        return leaf.getNotAfter().toInstant();
    }

    static Pem text(Path chainFile, Path keyFile) {
        return new Pem(text("--tls-cert", chainFile), text("--tls-key", keyFile));
    }

    static ServerCertificate parse(Pem pem, Path chainFile, Path keyFile) {
        if (!pem.chain.contains("-----BEGIN CERTIFICATE-----")) {
            throw new IllegalArgumentException(
                    "--tls-cert " + chainFile + " holds no certificate; it must be PEM, with a BEGIN CERTIFICATE line");
        }
        if (pem.key.contains("BEGIN ENCRYPTED") || pem.key.contains("Proc-Type: 4,ENCRYPTED")) {
            throw new IllegalArgumentException(
                    "--tls-key " + keyFile + " has a password; 'openssl pkey' writes it without one");
        }
        if (!pem.key.contains("PRIVATE KEY-----")) {
            throw new IllegalArgumentException(
                    "--tls-key " + keyFile + " holds no key; it must be PEM, with a BEGIN PRIVATE KEY line");
        }
        PemKeyCertOptions options =
                new PemKeyCertOptions().setCertValue(Buffer.buffer(pem.chain)).setKeyValue(Buffer.buffer(pem.key));
        X509Certificate leaf;
        boolean matches;
        try {
            // Vert.x needs an instance only to read files.
            X509KeyManager keys =
                    (X509KeyManager) options.getKeyManagerFactory(null).getKeyManagers()[0];
            String alias = options.loadKeyStore(null).aliases().nextElement();
            leaf = keys.getCertificateChain(alias)[0];
            matches = belongTogether(leaf, keys.getPrivateKey(alias));
        } catch (Exception failure) { // Vert.x declares nothing narrower.
            throw new IllegalArgumentException(
                    "--tls-cert %s and --tls-key %s are not a whole certificate chain and its RSA or EC key (%s)"
                            .formatted(chainFile, keyFile, failure.getClass().getSimpleName()),
                    failure);
        }
        if (!matches) {
            throw new IllegalArgumentException(
                    "--tls-key %s is not the key of the first certificate in %s; the server's own must come first"
                            .formatted(keyFile, chainFile));
        }
        return new ServerCertificate(options, leaf);
    }

    private static boolean belongTogether(X509Certificate certificate, PrivateKey key) throws GeneralSecurityException {
        Signature signature =
                Signature.getInstance(key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
        signature.initSign(key);
        signature.update(certificate.getEncoded());
        byte[] signed = signature.sign();
        signature.initVerify(certificate.getPublicKey());
        signature.update(certificate.getEncoded());
        try {
            return signature.verify(signed);
        } catch (SignatureException _) {
            return false;
        }
    }

    private static String text(String flag, Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return SavedText.lenient(Bytes.wrap(in.readNBytes(FILE_BYTES_MAX)));
        } catch (IOException failure) {
            throw new IllegalArgumentException(
                    "%s %s cannot be read (%s)"
                            .formatted(flag, file, failure.getClass().getSimpleName()),
                    failure);
        }
    }
}

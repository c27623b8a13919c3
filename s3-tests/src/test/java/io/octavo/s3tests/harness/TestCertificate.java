package io.octavo.s3tests.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import javax.net.SocketFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** A self-signed certificate for 127.0.0.1, made with the JDK's keytool. */
public final class TestCertificate {
    private static final String ALIAS = "server";
    private static final String PASSWORD = "only-for-tests";

    private final Path directory;
    private final TrustManagerFactory trust;
    private final SSLContext context;

    public TestCertificate(Path directory) throws IOException, GeneralSecurityException {
        this.directory = directory;
        Path file = directory.resolve("server.p12");
        new Command(directory, Path.of(System.getProperty("java.home"), "bin", "keytool"))
                .arguments("-genkeypair", "-keyalg", "RSA", "-keysize", 2048, "-alias", ALIAS)
                .arguments("-dname", "CN=127.0.0.1", "-ext", "san=ip:127.0.0.1", "-startdate", "-1d", "-validity", 3)
                .arguments("-keystore", file, "-storepass", PASSWORD)
                .run()
                .output();
        KeyStore keys = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
        writePem(certificateFile(), "CERTIFICATE", keys.getCertificate(ALIAS).getEncoded());
        writePem(
                keyFile(),
                "PRIVATE KEY",
                keys.getKey(ALIAS, PASSWORD.toCharArray()).getEncoded());

        trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(keys);
        context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
    }

    public Path certificateFile() {
        return directory.resolve("certificate.pem");
    }

    public Path keyFile() {
        return directory.resolve("key.pem");
    }

    TrustManager[] trustManagers() {
        return trust.getTrustManagers();
    }

    SocketFactory sockets() {
        return context.getSocketFactory();
    }

    private static void writePem(Path file, String type, byte[] der) throws IOException {
        String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
        Files.writeString(file, "-----BEGIN " + type + "-----\n" + lines + "\n-----END " + type + "-----\n");
    }
}

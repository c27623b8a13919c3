package io.octavo.s3tests.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import software.amazon.awssdk.services.s3.S3Client;

/** A running {@code octavo serve}. Closing it kills it, and copies its log into the test's report. */
public final class Server implements AutoCloseable {
    private static final Pattern READY = Pattern.compile("(?ms)^  S3 +(\\S+).*^  Admin +(\\S+)[^\\n]*\\n");

    private final ChildProcess process;
    private final Endpoint endpoint;
    private final URI admin;
    private final S3Client s3;

    private Server(ChildProcess process, Endpoint endpoint, URI admin) {
        this.process = process;
        this.endpoint = endpoint;
        this.admin = admin;
        this.s3 = endpoint.syncClient().build();
    }

    public static Server start(Command command) throws IOException {
        return start(command, Optional.empty());
    }

    public static Server startWithTls(Command command, TestCertificate certificate) throws IOException {
        command.arguments("--tls-cert", certificate.certificateFile(), "--tls-key", certificate.keyFile());
        return start(command, Optional.of(certificate));
    }

    private static Server start(Command command, Optional<TestCertificate> certificate) throws IOException {
        ChildProcess process = command.start();
        try {
            return awaitReady(process, certificate);
        } catch (RuntimeException | AssertionError e) {
            process.close();
            throw e;
        }
    }

    /** Waits for the banner of a server that was started earlier. */
    public static Server awaitReady(ChildProcess process) throws IOException {
        return awaitReady(process, Optional.empty());
    }

    private static Server awaitReady(ChildProcess process, Optional<TestCertificate> certificate) throws IOException {
        Awaitility.await("the server's addresses")
                .pollInterval(Duration.ofMillis(25))
                .atMost(ChildProcess.PATIENCE)
                .until(() ->
                        !process.isAlive() || READY.matcher(process.stdout()).find());
        Matcher ready = READY.matcher(process.stdout());
        assertThat(ready.find()).as("a start, after:%n%s", process.stderr()).isTrue();
        Endpoint endpoint = new Endpoint(URI.create(ready.group(1)), Store.ROOT_KEY, certificate);
        return new Server(process, endpoint, URI.create(ready.group(2)));
    }

    public Endpoint endpoint() {
        return endpoint;
    }

    public URI admin() {
        return admin;
    }

    /** A client with the root key and the SDK's default settings. */
    public S3Client s3() {
        return s3;
    }

    public String stdout() throws IOException {
        return process.stdout();
    }

    public String log() throws IOException {
        return process.stderr();
    }

    /** Runs a command of {@code octavo} against this server, as root, and confirms whatever it asks. */
    public Outcome octavo(Object... arguments) throws IOException {
        return Command.octavo(Path.of("."))
                .arguments(arguments)
                .variable("OCTAVO_ADMIN_ADDRESS", admin.getAuthority())
                .variable("OCTAVO_YES", true)
                .variable("OCTAVO_ACCESS_KEY", Store.ROOT_KEY.accessKeyId())
                .variable("OCTAVO_SECRET_KEY", Store.ROOT_KEY.secretAccessKey())
                .run();
    }

    public Status report() throws IOException {
        try (InputStream json = admin.resolve("/health/status").toURL().openStream()) {
            return new Status(new ObjectMapper().readTree(json));
        }
    }

    /** The first report that passes the test. */
    public Status await(Predicate<Status> test) {
        return Awaitility.await()
                .pollInterval(Duration.ofMillis(50))
                .atMost(ChildProcess.PATIENCE)
                .until(this::report, test);
    }

    public Status awaitHealthy() {
        return await(status -> status.health().equals("healthy"));
    }

    /** Sends SIGTERM and waits for the end. */
    public Outcome stop() throws IOException {
        process.sigterm();
        return process.awaitExit();
    }

    /** {@code kill -9}. */
    public void kill() {
        process.sigkill();
    }

    @Override
    public void close() throws IOException {
        s3.close();
        System.out.println(log());
        process.close();
    }
}

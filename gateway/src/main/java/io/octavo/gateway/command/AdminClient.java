package io.octavo.gateway.command;

import io.octavo.cluster.account.AccessKey;
import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.AdminJson;
import io.octavo.gateway.admin.AdminRefusal;
import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.auth.RequestSigner;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that name a running server, and the calls to it. Commands take it as a mixin. */
public final class AdminClient {
    public static final Address DEFAULT_ADDRESS = Address.parse("127.0.0.1:9001");
    private static final Duration CONNECT_WAIT_MAX = Duration.ofSeconds(10);
    private static final Duration ANSWER_WAIT_MAX = Duration.ofMinutes(2);

    private final Map<String, String> environment;

    @Option(
            names = "--admin-address",
            paramLabel = "HOST:PORT",
            converter = AdminEndpoint.Converter.class,
            description = "The server's admin address, or https://HOST:PORT for TLS. Default: 127.0.0.1:9001.")
    AdminEndpoint address = new AdminEndpoint(DEFAULT_ADDRESS, false);

    @Mixin
    TrustedIssuers issuers = new TrustedIssuers();

    public AdminClient(Map<String, String> environment) {
        this.environment = environment;
    }

    /** Needs no key. A server that does not answer is reported as unavailable. */
    public StatusReport status() {
        try {
            HttpResponse<byte[]> response = send(HttpRequest.newBuilder(address.uri(StatusReport.PATH)));
            return response.statusCode() == 200
                    ? understood(AdminJson.read(response.body(), StatusReport.class))
                    : StatusReport.unavailable(
                            "%s answers HTTP %d; is it the admin address?".formatted(address, response.statusCode()));
        } catch (IOException failure) {
            return StatusReport.unavailable(unreachable(failure));
        }
    }

    /** Makes a call as root. A refusal is a {@link CommandException} with the server's reason. */
    public <Q, R> R call(AdminCall<Q, R> call, Q request) {
        URI uri = address.uri(call.path());
        Bytes body = AdminJson.write(request);
        HttpRequest.Builder post =
                HttpRequest.newBuilder(uri).POST(HttpRequest.BodyPublishers.ofByteArray(body.toArray()));
        RequestSigner.headers(rootKey(), "POST", uri, body, Instant.now()).forEach(post::header);
        try {
            HttpResponse<byte[]> response = send(post);
            if (response.statusCode() != 200) {
                throw new CommandException(
                        Exit.ofHttpStatus(response.statusCode()),
                        AdminJson.read(response.body(), AdminRefusal.Body.class).error());
            }
            return AdminJson.read(response.body(), call.answer());
        } catch (IOException failure) {
            throw new CommandException(Exit.UNAVAILABLE, unreachable(failure), failure);
        }
    }

    /** The key in the environment or, on the server's own machine, the one that the server generated. */
    public AccessKey rootKey() {
        try {
            AccessKey configured = RootCredentials.fromEnvironment(environment);
            if (configured != null) {
                return configured;
            }
        } catch (IllegalArgumentException mistake) {
            throw new CommandException(Exit.DENIED, String.valueOf(mistake.getMessage()), mistake);
        }
        StatusReport status = status();
        if (status.store().isEmpty()) {
            throw new CommandException(Exit.UNAVAILABLE, String.join("; ", status.problems()));
        }
        String advice = "This command needs the root key: set OCTAVO_ACCESS_KEY and OCTAVO_SECRET_KEY";
        if (status.keyFile().isEmpty() || !address.address().isThisMachine()) {
            throw new CommandException(Exit.DENIED, advice);
        }
        return RootCredentials.load(Path.of(status.keyFile()))
                .orElseThrow(() -> new CommandException(
                        Exit.DENIED, advice + ", or run it as a user who may read " + status.keyFile()));
    }

    /** The certificates of {@code --ca-bundle}, or null for Java's own. */
    public @Nullable SSLContext trust() {
        return issuers.context();
    }

    private StatusReport understood(StatusReport status) {
        if (status.version() > StatusReport.VERSION) {
            throw new CommandException("The status of %s has version %d, of a later release: use that release's octavo"
                    .formatted(address, status.version()));
        }
        return status;
    }

    private String unreachable(IOException failure) {
        if (failure instanceof SSLException) {
            return "TLS to %s has failed (%s); give the server's --admin-tls-address, and --ca-bundle for a private certificate"
                    .formatted(address, failure.getMessage());
        }
        return "no Octavo answers at %s (%s); start one, or give its --admin-address, with https:// for TLS"
                .formatted(address, failure.getClass().getSimpleName());
    }

    private HttpResponse<byte[]> send(HttpRequest.Builder request) throws IOException {
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_WAIT_MAX);
        SSLContext trust = address.secure() ? trust() : null;
        try (HttpClient client = (trust == null ? builder : builder.sslContext(trust)).build()) {
            return client.send(request.timeout(ANSWER_WAIT_MAX).build(), HttpResponse.BodyHandlers.ofByteArray());
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}

package io.octavo.gateway.command;

import io.octavo.cluster.model.AccessKey;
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
import picocli.CommandLine.Option;

/** The flag that names a running server, and the calls to it. Commands take it as a mixin. */
public final class AdminClient {
    public static final Address DEFAULT_ADDRESS = Address.parse("127.0.0.1:9001");
    private static final Duration CONNECT_WAIT_MAX = Duration.ofSeconds(10);
    private static final Duration ANSWER_WAIT_MAX = Duration.ofMinutes(2);

    private final Map<String, String> environment;

    @Option(
            names = "--admin-address",
            paramLabel = "HOST:PORT",
            description = "The server's admin address. Default: 127.0.0.1:9001.")
    Address address = DEFAULT_ADDRESS;

    public AdminClient(Map<String, String> environment) {
        this.environment = environment;
    }

    /** Needs no key. A server that does not answer is reported as unavailable. */
    public StatusReport status() {
        try {
            HttpResponse<byte[]> response = send(HttpRequest.newBuilder(uri(StatusReport.PATH)));
            return response.statusCode() == 200
                    ? AdminJson.read(response.body(), StatusReport.class)
                    : StatusReport.unavailable(
                            "%s answers HTTP %d; is it the admin address?".formatted(address, response.statusCode()));
        } catch (IOException failure) {
            return StatusReport.unavailable(unreachable(failure));
        }
    }

    /** Makes a call as root. A refusal is a {@link CommandException} with the server's reason. */
    public <Q, R> R call(AdminCall<Q, R> call, Q request) {
        URI uri = uri(call.path());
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
        if (status.keyFile().isEmpty() || !address.isThisMachine()) {
            throw new CommandException(Exit.DENIED, advice);
        }
        return RootCredentials.load(Path.of(status.keyFile()))
                .orElseThrow(() -> new CommandException(
                        Exit.DENIED, advice + ", or run it as a user who may read " + status.keyFile()));
    }

    private URI uri(String path) {
        return URI.create(address.url("http") + path);
    }

    private String unreachable(IOException failure) {
        return "no Octavo answers at %s (%s); start one, or give its --admin-address"
                .formatted(address, failure.getClass().getSimpleName());
    }

    private static HttpResponse<byte[]> send(HttpRequest.Builder request) throws IOException {
        try (HttpClient client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(CONNECT_WAIT_MAX)
                .build()) {
            return client.send(request.timeout(ANSWER_WAIT_MAX).build(), HttpResponse.BodyHandlers.ofByteArray());
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}

package io.octavo.gateway.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.gateway.admin.StatusReport;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Asks a running server how it is. */
@Command(
        name = "status",
        description = "Shows the health of a running server, and its disks. Exits with 1 if it is unavailable.")
final class StatusCommand implements Callable<Integer> {
    static final Address DEFAULT_ADDRESS = Address.parse("127.0.0.1:9001");

    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final ObjectMapper mapper = new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    @Option(
            names = "--admin-address",
            paramLabel = "HOST:PORT",
            description = "The server's admin address. Default: 127.0.0.1:9001.")
    Address adminAddress = DEFAULT_ADDRESS;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Spec
    @Nullable
    CommandSpec command;

    @Override
    public Integer call() throws InterruptedException, IOException {
        StatusReport status = fetch();
        requireNonNull(command)
                .commandLine()
                .getOut()
                .println(
                        json
                                ? mapper.writerWithDefaultPrettyPrinter().writeValueAsString(status)
                                : StatusText.of(status));
        return status.serves() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private StatusReport fetch() throws InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(adminAddress.url("http") + StatusReport.PATH))
                .timeout(PATIENCE)
                .build();
        try (HttpClient client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(PATIENCE)
                .build()) {
            HttpResponse<byte[]> response = client.send(request, HttpResponse.BodyHandlers.ofByteArray());
            if (response.statusCode() != 200) {
                return StatusReport.unavailable(
                        "%s answers HTTP %d; is it the admin address?".formatted(adminAddress, response.statusCode()));
            }
            return mapper.readValue(response.body(), StatusReport.class);
        } catch (IOException failure) {
            return StatusReport.unavailable("no Octavo answers at %s (%s); start one, or give its --admin-address"
                    .formatted(adminAddress, failure.getClass().getSimpleName()));
        }
    }
}

package io.octavo.gateway.bench;

import io.octavo.cluster.account.AccessKey;
import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.auth.ClientKey;
import io.octavo.gateway.command.Address;
import io.octavo.gateway.command.AwsVariables;
import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.command.ProgressBar;
import io.octavo.gateway.command.Subcommand;
import io.octavo.gateway.command.TrustedIssuers;
import io.octavo.gateway.manage.OwnCalls;
import io.octavo.gateway.remote.RemoteClient;
import io.octavo.gateway.remote.RemoteException;
import io.octavo.gateway.remote.RemoteUrl;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code octavo bench}. */
@Command(
        name = "bench",
        description = "Measures puts, gets and deletes on any S3 server. Exits with 1 if a request fails.",
        sortOptions = false,
        footer = "%nIt signs with AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. Without them, and for a server on this"
                + " machine, it takes the root key as the other commands do.")
public final class BenchCommand extends Subcommand {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final int CLIENTS_MAX = 1024;
    private static final ByteSize SIZE_MAX = ByteSize.parse("5GiB");

    private final Map<String, String> environment;

    @Parameters(
            arity = "0..1",
            paramLabel = "URL",
            description = "The server. Default: the Octavo at --admin-address, which is asked as root.")
    @Nullable
    String url;

    @Option(names = "--size", split = ",", paramLabel = "SIZE", description = "Of the objects. Default: 4KiB,4MiB.")
    List<ByteSize> sizes = List.of(ByteSize.parse("4KiB"), ByteSize.parse("4MiB"));

    @Option(names = "--clients", paramLabel = "N", description = "Requests under way at once. Default: 16.")
    int clients = 16;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "Of the puts and the gets of each size. Default: 10s.")
    Duration duration = Duration.ofSeconds(10);

    @Option(
            names = "--limit",
            paramLabel = "SIZE",
            description = "The puts end when they have stored this much. Default: 2GiB.")
    ByteSize limit = ByteSize.parse("2GiB");

    @Option(
            names = "--bucket",
            paramLabel = "NAME",
            description = "Use a random prefix in this bucket, not a new bucket.")
    @Nullable
    String bucket;

    @Option(
            names = "--region",
            paramLabel = "NAME",
            description = "For signatures and the new bucket. Default: us-east-1.")
    String region = ClientKey.DEFAULT_REGION;

    record Report(String endpoint, List<Measure> measures) {}

    public BenchCommand(Map<String, String> environment) {
        super(environment);
        this.environment = environment;
    }

    @Override
    public Integer call() throws InterruptedException {
        Benchmark.Plan plan = plan();
        SSLContext trust = server.trust();
        URI endpoint = endpoint(
                url != null
                        ? url
                        : server.call(OwnCalls.SELF, new AdminCall.Empty()).endpoint());
        List<Measure> measures;
        try (RemoteClient client = new RemoteClient(key(endpoint), PATIENCE, trust);
                ProgressBar bar = progressBar()) {
            Benchmark benchmark = new Benchmark(plan, new Workspace(client, endpoint, bucket), bar, this::remark);
            Runtime.getRuntime().addShutdownHook(new Thread(benchmark::stop, "bench-stop"));
            measures = benchmark.run();
            if (benchmark.isStopped()) {
                return Exit.FAILED.code();
            }
        } catch (RemoteException refusal) {
            throw new CommandException(
                    Exit.ofHttpStatus(refusal.status()), endpoint + " answers " + refusal.getMessage(), refusal);
        } catch (Workspace.WrongBytesException failure) {
            throw new CommandException(String.valueOf(failure.getMessage()), failure);
        } catch (IOException failure) {
            if (TrustedIssuers.haveRefused(failure)) {
                throw new CommandException(failure.getMessage() + ". " + TrustedIssuers.ADVICE, failure);
            }
            throw new CommandException(
                    Exit.UNAVAILABLE, failure.getMessage() + ". Check the URL, and the server", failure);
        }
        print(new Report(endpoint.toString(), measures), Measure.table(measures));
        return measures.stream().anyMatch(measure -> measure.errors() > 0) ? Exit.FAILED.code() : ExitCode.OK;
    }

    private static URI endpoint(String url) {
        try {
            URI endpoint = RemoteUrl.parse(url);
            require(
                    endpoint.getRawQuery() == null && endpoint.getRawPath().matches("/?"),
                    "The URL must end after its port; --bucket names a bucket");
            return endpoint;
        } catch (IllegalArgumentException mistake) {
            throw new CommandException(Exit.USAGE, String.valueOf(mistake.getMessage()), mistake);
        }
    }

    private Benchmark.Plan plan() {
        require(clients >= 1 && clients <= CLIENTS_MAX, "--clients must be from 1 to " + CLIENTS_MAX);
        require(region.matches("[A-Za-z0-9_-]{1,64}"), "--region must be a name such as eu-west-1");
        require(bucket == null || bucket.matches("[A-Za-z0-9][A-Za-z0-9._-]*"), "--bucket must be a bucket's name");
        for (ByteSize size : sizes) {
            require(size.bytes() <= SIZE_MAX.bytes(), "--size must be at most " + SIZE_MAX + ", as one put is");
            require(Math.max(1, size.bytes()) <= limit.bytes(), "--limit must leave room for one object of " + size);
        }
        return new Benchmark.Plan(sizes, clients, duration, limit, region);
    }

    /** Root's key is never offered to another machine unasked. */
    private ClientKey key(URI endpoint) {
        ClientKey given = AwsVariables.key(environment, region);
        if (given != null) {
            return given;
        }
        if (url != null && !new Address(endpoint.getHost().replaceAll("[\\[\\]]", ""), 0).isThisMachine()) {
            throw new CommandException(Exit.DENIED, "Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY for " + endpoint);
        }
        AccessKey root = server.rootKey();
        return new ClientKey(root.id(), root.secret(), null, region);
    }

    private static void require(boolean condition, String mistake) {
        if (!condition) {
            throw new CommandException(Exit.USAGE, mistake);
        }
    }
}

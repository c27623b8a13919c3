package io.octavo.gateway.cli;

import static java.util.Objects.requireNonNull;

import io.octavo.gateway.command.RootCredentials;
import io.octavo.gateway.metrics.Metrics;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs a server until the process is told to stop. */
@Command(
        name = "serve",
        description = "Serves S3 from some disks, making a new store if they are all empty.",
        sortOptions = false,
        footer =
                "%nThe root key is OCTAVO_ACCESS_KEY and OCTAVO_SECRET_KEY. Without them, one is generated at the first start.")
final class ServeCommand implements Callable<Integer> {
    private final Map<String, String> environment;

    @Mixin
    ServeFlags flags = new ServeFlags();

    @Mixin
    LogFlags log = new LogFlags();

    @Spec
    @Nullable
    CommandSpec command;

    ServeCommand(Map<String, String> environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws InterruptedException {
        CommandSpec spec = requireNonNull(command);
        Server.Settings settings;
        try {
            settings = new Server.Settings(
                    flags.node(environment),
                    flags.s3(),
                    flags.adminAddress,
                    flags.adminTlsAddress(),
                    RootCredentials.fromEnvironment(environment));
        } catch (IllegalArgumentException mistake) {
            throw new ParameterException(spec.commandLine(), mistake.getMessage());
        }
        Server server = new Server(new Metrics(log.open()));
        Banner banner = server.start(settings);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server), "octavo-stop"));
        spec.commandLine().getOut().println(banner.text());
        Thread.currentThread().join();
        return ExitCode.OK;
    }

    /** The JVM would report a signal as a failure, though being told to stop is how a server ends. */
    private static void stop(Server server) {
        server.close();
        Runtime.getRuntime().halt(ExitCode.OK);
    }
}

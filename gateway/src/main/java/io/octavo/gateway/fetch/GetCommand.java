package io.octavo.gateway.fetch;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.bao.MismatchException;
import io.octavo.cluster.bao.ProofReader.Group;
import io.octavo.cluster.bao.Subtree;
import io.octavo.cluster.blake3.Hash;
import io.octavo.gateway.auth.ClientKey;
import io.octavo.gateway.command.AwsVariables;
import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Terminal;
import io.octavo.gateway.command.TrustedIssuers;
import io.octavo.gateway.remote.RemoteClient;
import io.octavo.gateway.remote.RemoteUrl;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URI;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code octavo get}. */
@Command(
        name = "get",
        description = "Downloads an object of a verified bucket, and checks every 16 KiB against its hash.",
        footer = "%nIt signs with AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY if they are set, unless the URL is "
                + "presigned. Run it again to resume.")
public final class GetCommand implements Callable<Integer> {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final int CONNECTIONS_MAX = 64;

    private final Map<String, String> environment;

    @Parameters(paramLabel = "URL", description = "The object, such as http://127.0.0.1:9000/bucket/key.")
    String url = "";

    @Option(
            names = "--hash",
            required = true,
            paramLabel = "HASH",
            description = "Its BLAKE3 hash, as b3sum prints it.")
    String hash = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where it goes; - is standard output. Default: the end of the key.")
    @Nullable
    String output;

    @Option(names = "--overwrite", description = "Replace the file if it exists.")
    boolean overwrite;

    @Option(names = "--connections", paramLabel = "N", description = "How many to use for a file. Default: 4.")
    int connections = 4;

    @Option(
            names = "--hash-wait",
            paramLabel = "TIME",
            description = "How long the server may still be hashing. Default: 10m.")
    Duration hashWait = Duration.ofMinutes(10);

    @Option(names = "--quiet", description = "Print only errors.")
    boolean quiet;

    @Mixin
    TrustedIssuers issuers = new TrustedIssuers();

    @Spec
    @Nullable
    CommandSpec spec;

    public GetCommand(Map<String, String> environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws InterruptedException {
        CommandLine command = requireNonNull(spec).commandLine();
        URI object;
        Hash root;
        Path file;
        try {
            object = RemoteUrl.parse(url);
            root = Hash.parse(hash);
            file = "-".equals(output) ? null : Path.of(output == null ? lastName(object) : output);
            if (connections < 1 || connections > CONNECTIONS_MAX) {
                throw new IllegalArgumentException("--connections must be from 1 to " + CONNECTIONS_MAX);
            }
        } catch (IllegalArgumentException mistake) {
            throw new ParameterException(command, mistake.getMessage(), mistake);
        }
        PrintWriter err = quiet ? new PrintWriter(Writer.nullWriter()) : command.getErr();
        AtomicBoolean waited = new AtomicBoolean();
        try (RemoteClient client = new RemoteClient(
                        ProvenObject.isPresigned(object)
                                ? null
                                : AwsVariables.key(environment, ClientKey.DEFAULT_REGION),
                        PATIENCE,
                        issuers.context());
                ProgressLine line =
                        new ProgressLine(err, Terminal.of(environment).columns() > 0)) {
            ProvenObject source = new ProvenObject(client, object, root, hashWait, () -> {
                if (!waited.getAndSet(true)) {
                    err.println("Waiting for the server to hash the object.");
                }
            });
            if (file == null) {
                stream(source, line);
            } else {
                save(source, file, line, err);
            }
            return ExitCode.OK;
        } catch (UncheckedIOException failure) {
            throw explain(requireNonNull(failure.getCause()));
        } catch (IOException failure) {
            throw explain(failure);
        }
    }

    private void save(ProvenObject source, Path file, ProgressLine line, PrintWriter err)
            throws IOException, InterruptedException {
        requireFree(file);
        try (PartialFile partial = new PartialFile(file)) {
            if (partial.isForeign() && !overwrite) {
                throw new CommandException(
                        file + ".part exists, and is not from this command. Give --overwrite, or another --output");
            }
            Fetch fetch = new Fetch(source, partial);
            if (fetch.verifiedBytes() > Subtree.GROUP_BYTES) {
                err.println("Resuming with " + new ByteSize(fetch.verifiedBytes()) + " verified.");
            }
            line.start(fetch.verifiedBytes());
            fetch.run(connections, done -> line.show(done, fetch.size()));
            requireFree(file);
            partial.publish();
            line.end();
            err.println("Verified " + new ByteSize(fetch.size()) + " into " + file + ".");
        }
    }

    private void requireFree(Path file) {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !(overwrite && Files.isRegularFile(file))) {
            throw new CommandException(file
                    + (Files.isRegularFile(file)
                            ? " exists. Give --overwrite, or another --output"
                            : " is not a regular file. Give another --output"));
        }
    }

    private static void stream(ProvenObject source, ProgressLine line) throws IOException, InterruptedException {
        Group last = source.lastGroup();
        OutputStream out = new FileOutputStream(FileDescriptor.out);
        Consumer<Group> sink = group -> {
            try {
                out.write(
                        group.bytes().array(),
                        group.bytes().offset(),
                        group.bytes().length());
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            line.show(group.offset(), Math.max(1, last.offset() + last.bytes().length()));
        };
        if (last.offset() > 0) {
            source.read(new Ranges.Range(0, last.offset()), sink);
        }
        sink.accept(last);
    }

    private static String lastName(URI object) {
        String name = object.getPath().substring(object.getPath().lastIndexOf('/') + 1);
        if (name.matches("\\.{0,2}|(?s).*\\p{Cc}.*")) {
            throw new IllegalArgumentException("the URL does not end in a file's name, so --output is needed");
        }
        return name;
    }

    private static CommandException explain(IOException failure) {
        String reason = switch (failure) {
            case MismatchException _ -> "Stopped, because " + failure.getMessage() + ". No wrong byte was written";
            case FileSystemException _ -> "Cannot write the file (" + failure + ")";
            default ->
                "The download failed: " + failure.getMessage()
                        + (TrustedIssuers.haveRefused(failure) ? ". " + TrustedIssuers.ADVICE : "");
        };
        return new CommandException(reason, failure);
    }
}

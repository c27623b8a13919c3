package io.octavo.gateway.cli;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.coordinator.StoreOptions;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.node.NodeOptions;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.gateway.command.Address;
import io.octavo.gateway.command.AdminClient;
import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.request.IpRange;
import io.octavo.gateway.s3.S3Settings;
import io.octavo.gateway.tls.ServerCertificate;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags of {@code octavo serve}, and the checks that need no disk or port. */
final class ServeFlags {
    private static final int DEFAULT_DISKS = 8;
    private static final ByteSize SPLIT_SIZE_MIN = ByteSize.parse("16KiB");
    private static final ByteSize MEMORY_MIN = new ByteSize(512 << 20);

    @Parameters(
            paramLabel = "DISK",
            description =
                    "Folders, block devices or preallocated files, ideally one on each device. Default: eight under ./data.")
    List<Path> disks = List.of();

    @Option(names = "--address", paramLabel = "HOST:PORT", description = "Where S3 is served. Default: 127.0.0.1:9000.")
    Address address = Address.parse("127.0.0.1:9000");

    @Option(
            names = "--admin-address",
            paramLabel = "HOST:PORT",
            description =
                    "Where the console, health and the admin API are served, in plain HTTP. Default: 127.0.0.1:9001.")
    Address adminAddress = AdminClient.DEFAULT_ADDRESS;

    @Option(
            names = "--admin-tls-address",
            paramLabel = "HOST:PORT",
            description = "Serves the same over HTTPS too, with --tls-cert, for other machines.")
    @Nullable
    Address adminTlsAddress;

    @Option(
            names = "--state",
            paramLabel = "DIR",
            description = "For caches, which may be lost. Default: on one of the disks.")
    @Nullable
    Path state;

    @Option(
            names = "--erasure",
            paramLabel = "SPECIES",
            description = "block-4-2, block-2-1, mirror-3, mirror-3-dc or none. Default: by the number of disks.")
    @Nullable
    String erasure;

    @Option(
            names = "--format",
            paramLabel = "DISK",
            description = "Erases this device or file if it holds anything but a disk. May be repeated.")
    List<Path> erasable = new ArrayList<>();

    @Option(
            names = "--key-file",
            paramLabel = "FILE",
            description = "Encrypts all that a new store writes with this key, and opens such a store.")
    @Nullable
    Path keyFile;

    @Option(
            names = "--accept-loss",
            description =
                    "For one start after a salvage: goes on with what damaged disks hold, though the last changes may be lost.")
    boolean acceptsLoss;

    @Option(
            names = "--dead-after",
            paramLabel = "TIME",
            description = "How long a disk may be out before its data is rebuilt on others. Default: 5m.")
    Duration deadAfter = Duration.ofMinutes(5);

    @Option(
            names = "--scrub-interval",
            paramLabel = "TIME",
            description = "How long after a disk's scrub the next begins. Default: 14d.")
    Duration scrubInterval = Duration.ofDays(14);

    @Option(names = "--memory", paramLabel = "SIZE", description = "The memory to stay within. Default: 1GiB.")
    ByteSize memory = ByteSize.parse("1GiB");

    @Option(
            names = "--small-object-size",
            paramLabel = "SIZE",
            description = "Objects up to this size ride in the journal and are packed later. Default: 16KiB.")
    ByteSize smallObjectSize = ByteSize.parse("16KiB");

    @Option(
            names = "--split-size",
            paramLabel = "SIZE",
            description = "A tablet splits when its rows are larger. Default: 1GiB, and in a cluster 128MiB.")
    @Nullable
    ByteSize splitSize;

    @Option(
            names = "--split-load",
            paramLabel = "NUMBER",
            description = "In a cluster, a tablet splits above this many requests a second. Default: 1000.")
    long splitLoad = SplitPolicy.DEFAULT.requestsASecond();

    @Option(names = "--domain", paramLabel = "NAME", description = "Serves BUCKET.NAME as that bucket.")
    @Nullable
    String domain;

    @Option(
            names = "--public-url",
            paramLabel = "URL",
            description = "Where clients connect, if a proxy rewrites the Host header.")
    @Nullable
    URI publicUrl;

    @Option(
            names = "--tls-cert",
            paramLabel = "PEM",
            description = "A certificate chain; S3 is then served over HTTPS.")
    @Nullable
    Path tlsCertificate;

    @Option(names = "--tls-key", paramLabel = "PEM", description = "The certificate's private key.")
    @Nullable
    Path tlsKey;

    @Option(
            names = "--tls-proxy",
            paramLabel = "CIDR",
            split = ",",
            description = "Addresses of proxies that end TLS. Their requests count as HTTPS, from X-Forwarded-For.")
    List<String> tlsProxies = List.of();

    @Option(
            names = "--lifecycle-day",
            paramLabel = "TIME",
            description = "How long a day of lifecycle rules lasts, such as 10s. For trials only. Default: 24h.")
    Duration lifecycleDay = Days.REAL.length();

    @Mixin
    ClusterFlags cluster = new ClusterFlags();

    /** Throws {@link IllegalArgumentException} for a mistake. */
    NodeOptions node(Map<String, String> environment) {
        require(
                lifecycleDay.toSeconds() >= 1 && lifecycleDay.compareTo(Days.REAL.length()) <= 0,
                "--lifecycle-day must be from 1s to 24h, such as 10s or 5m");
        require(memory.bytes() >= MEMORY_MIN.bytes(), "--memory must be at least " + MEMORY_MIN);
        require(
                smallObjectSize.bytes() <= ContentTablet.PIECE_BYTES_MAX,
                "--small-object-size must be at most " + new ByteSize(ContentTablet.PIECE_BYTES_MAX));
        require(splitBytes() >= SPLIT_SIZE_MIN.bytes(), "--split-size must be at least " + SPLIT_SIZE_MIN);
        require(splitLoad >= 1, "--split-load must be at least 1");
        require(
                state == null || Files.notExists(state) || Files.isDirectory(state),
                "--state " + state + " is not a folder");
        List<Path> folders = disks.isEmpty()
                ? IntStream.rangeClosed(1, DEFAULT_DISKS)
                        .mapToObj(number -> Path.of("data", "disk" + number))
                        .toList()
                : disks;

        StoreOptions store = new StoreOptions(
                folders, species(), erasable, keyFile == null ? null : KeyFile.read(keyFile), acceptsLoss);
        require(
                store.disks().containsAll(store.erasable()),
                "--format must name one of the disks, as it is given there");
        return new NodeOptions(
                store,
                state,
                memory.bytes(),
                (int) smallObjectSize.bytes(),
                new Days(lifecycleDay),
                deadAfter,
                scrubInterval,
                new SplitPolicy(splitBytes(), splitLoad),
                cluster.options(environment));
    }

    private long splitBytes() {
        if (splitSize != null) {
            return splitSize.bytes();
        }
        return cluster.address == null ? SplitPolicy.LONE_TABLE_BYTES : SplitPolicy.DEFAULT.tableBytes();
    }

    /** Throws {@link IllegalArgumentException} for a mistake. */
    S3Settings s3() {
        require(
                publicUrl == null
                        || (publicUrl.getHost() != null
                                && List.of("http", "https").contains(String.valueOf(publicUrl.getScheme()))),
                "--public-url must be a URL such as https://s3.example.com");
        require(
                domain == null || domain.matches("[A-Za-z0-9][A-Za-z0-9.-]*"),
                "--domain must be a host name such as s3.example.com");
        return new S3Settings(
                address.host(),
                address.port(),
                tls(),
                domain,
                publicUrl,
                tlsProxies.stream().map(ServeFlags::proxy).toList());
    }

    /** Throws {@link IllegalArgumentException} for a mistake. */
    @Nullable
    Address adminTlsAddress() {
        require(
                adminTlsAddress == null || tlsCertificate != null,
                "--admin-tls-address needs --tls-cert and --tls-key");
        // Vert.x would share the port between the two, and answer with either.
        require(
                adminTlsAddress == null || adminTlsAddress.port() == 0 || !adminTlsAddress.equals(adminAddress),
                "--admin-tls-address must differ from --admin-address, which stays plain");
        return adminTlsAddress;
    }

    private static IpRange proxy(String text) {
        IpRange range = IpRange.parse(text.strip());
        require(range != null, "--tls-proxy must be addresses or ranges such as 10.0.0.0/24, not '" + text + "'");
        return requireNonNull(range);
    }

    private @Nullable Species species() {
        return erasure == null
                ? null
                : Species.named(erasure)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "--erasure must be one of %s, not '%s'".formatted(List.of(Species.values()), erasure)));
    }

    private S3Settings.@Nullable Tls tls() {
        if (tlsCertificate == null || tlsKey == null) {
            require(tlsCertificate == null && tlsKey == null, "--tls-cert and --tls-key must be given together");
            return null;
        }
        var _ = ServerCertificate.read(tlsCertificate, tlsKey);
        return new S3Settings.Tls(tlsCertificate, tlsKey);
    }

    static void require(boolean condition, String mistake) {
        if (!condition) {
            throw new IllegalArgumentException(mistake);
        }
    }
}

package io.octavo.gateway.cli;

import static java.util.Objects.requireNonNullElse;

import io.octavo.cluster.node.ClusterOptions;
import io.octavo.cluster.transport.ClusterSecret;
import io.octavo.cluster.transport.TransportOptions;
import io.octavo.gateway.command.Address;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code octavo serve} that make it a node of a cluster. */
final class ClusterFlags {
    private static final String SECRET = "OCTAVO_CLUSTER_SECRET";

    @Option(
            names = "--cluster-address",
            paramLabel = "HOST:PORT",
            description =
                    "Where other nodes reach this one. It makes this a node of a cluster, with OCTAVO_CLUSTER_SECRET.")
    @Nullable
    Address address;

    @Option(
            names = "--cluster-listen",
            paramLabel = "HOST:PORT",
            description = "Where to listen for them, behind address translation. Default: the cluster address.")
    @Nullable
    Address listen;

    @Option(
            names = "--peers",
            paramLabel = "HOST:PORT",
            split = ",",
            description = "The cluster addresses of all founding nodes, or for a later node of any member.")
    List<Address> peers = List.of();

    @Option(names = "--zone", paramLabel = "NAME", description = "The site or rack that this node fails with.")
    String zone = "";

    /** Null for a lone node. Throws {@link IllegalArgumentException} for a mistake. */
    @Nullable
    ClusterOptions options(Map<String, String> environment) {
        if (address == null) {
            ServeFlags.require(
                    listen == null && peers.isEmpty() && zone.isEmpty(),
                    "--peers, --zone and --cluster-listen need --cluster-address");
            return null;
        }
        Stream.concat(Stream.of(address), peers.stream())
                .forEach(reached -> ServeFlags.require(
                        reached.port() != 0 && !List.of("0.0.0.0", "::").contains(reached.host()),
                        "Other nodes cannot reach " + reached
                                + ": --cluster-address and --peers need a real host and port"));
        ServeFlags.require(
                zone.matches("[A-Za-z0-9._-]{0,63}"),
                "--zone must be up to 63 letters, digits, dots, hyphens and underscores");
        String secret = environment.getOrDefault(SECRET, "").strip();
        ServeFlags.require(
                !secret.isEmpty(),
                "A cluster needs " + SECRET + ", the same on every node; `openssl rand -hex 32` makes one");
        return new ClusterOptions(
                new TransportOptions(
                        address.toString(), requireNonNullElse(listen, address).toString(), new ClusterSecret(secret)),
                zone,
                peers.stream().map(Address::toString).toList());
    }
}

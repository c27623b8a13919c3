package io.octavo.cluster.coordinator;

import io.octavo.cluster.background.Routine;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapKeeper;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches for peers that the operator has named and that keep another store. Machines that have each run alone stay
 * separate stores when they are given each other's addresses, and each would otherwise call itself healthy.
 */
final class Rivals {
    private static final Logger LOG = LoggerFactory.getLogger(Rivals.class);
    private static final Duration PAUSE = Duration.ofSeconds(2);

    private final MapKeeper keeper;
    private final Network network;
    private final List<String> named;
    private volatile List<String> problems = List.of();

    Rivals(MapKeeper keeper, Network network, List<String> named) {
        this.keeper = keeper;
        this.network = network;
        this.named = named;
    }

    Routine routine(Scheduler scheduler) {
        return new Routine("Looking for other stores", scheduler, PAUSE, this::look);
    }

    List<String> problems() {
        return problems;
    }

    private CompletableFuture<Boolean> look() {
        ClusterMap map = keeper.current();
        return Futures.all(named.stream()
                        .filter(address -> map.nodes().stream()
                                .noneMatch(node -> node.address().equals(address)))
                        .map(address -> problemWith(address, map))
                        .toList())
                .thenApply(answers -> {
                    List<String> found =
                            answers.stream().flatMap(Optional::stream).toList();
                    found.stream()
                            .filter(problem -> !problems.contains(problem))
                            .forEach(LOG::warn);
                    problems = found;
                    return false;
                });
    }

    private CompletableFuture<Optional<String>> problemWith(String address, ClusterMap map) {
        return Enrolment.storeAt(network, address)
                .exceptionally(_ -> Optional.empty())
                .thenApply(store -> store.filter(other -> !other.equals(map.store()))
                        .map(_ -> address + ", which --peers names, belongs to another store:"
                                + " stores do not merge, and only a node with empty disks joins"));
    }
}

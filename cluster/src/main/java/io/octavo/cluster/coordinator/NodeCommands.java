package io.octavo.cluster.coordinator;

import io.octavo.cluster.disks.DiskRefusedException;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeEntry.Standing;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What an operator can ask of a cluster's nodes, each named by its id or its address. A change completes once the map has
 * it, and fails with a {@link DiskRefusedException} if it should not. Data and tablets then move in the background.
 */
public final class NodeCommands {
    private final Council council;
    private final Network network;
    private final Steward steward;
    private final Supplier<Reports> reports;

    NodeCommands(Council council, Network network, Steward steward, Supplier<Reports> reports) {
        this.council = council;
        this.network = network;
        this.steward = steward;
        this.reports = reports;
    }

    /** Has a node that is waiting join, or takes back one that is draining. */
    public CompletableFuture<Void> add(String address) {
        return steward.submit(map -> {
            requireCluster(map);
            Optional<NodeEntry> known = Enrolment.at(map, address);
            if (known.isPresent()) {
                return takeBack(known.get());
            }
            return Enrolment.invite(network, address).exceptionally(failure -> {
                throw new DiskRefusedException(
                        "Cannot add %s (%s): start 'octavo serve' there with empty disks, that --cluster-address and this cluster's secret"
                                .formatted(address, Futures.cause(failure).getMessage()));
            });
        });
    }

    public CompletableFuture<Void> drain(String name) {
        // Judged within the change, since another node may be told to drain at the same time.
        return steward.submit(_ -> council.change(map -> {
            NodeEntry node = require(map, name);
            ClusterMap without = map.withNode(node.id(), entry -> entry.with(Standing.DRAINING));
            if (!steward.layoutOf(without).fits(map.species())) {
                throw new DiskRefusedException(
                        "Without node %s, the disks in service are too few for %s: add a node first"
                                .formatted(node.id(), map.species()));
            }
            return without;
        }));
    }

    /** Takes a drained node, and its disks, out of the map. */
    public CompletableFuture<Void> remove(String name) {
        return steward.submit(map -> {
            NodeEntry node = require(map, name);
            return council.change(latest -> {
                NodeEntry entry = latest.node(node.id()).orElseThrow();
                if (entry.standing() == Standing.MEMBER
                        || entry.voter()
                        || Steward.usedDisks(latest).stream().map(NodeId::of).anyMatch(node.id()::equals)
                        || latest.tablets().stream()
                                .anyMatch(tablet -> tablet.owner().equals(node.id()))) {
                    throw new DiskRefusedException("The cluster still needs node %s: run 'octavo node drain %s' first"
                            .formatted(node.id(), name));
                }
                return latest.withNode(node.id(), old -> old.with(Standing.REMOVED))
                        .withDisks(latest.disks().stream()
                                .filter(disk -> !NodeId.of(disk.id()).equals(node.id()))
                                .toList());
            });
        });
    }

    /** Why these nodes should not be stopped together now; nothing if they can. */
    public List<String> objectionsToStopping(List<String> names) {
        Reports now = reports.get();
        Set<NodeId> stopping = Stream.concat(
                        names.stream().map(name -> require(now.map(), name).id()), now.failingNodes())
                .collect(Collectors.toSet());
        List<GroupEntry> affected = now.map().groups().stream()
                .filter(group -> group.slotsAndDonors().anyMatch(slot -> stopping.contains(NodeId.of(slot.disk()))))
                .toList();
        long broken = affected.stream()
                .filter(group -> !group.tolerates(index -> now.lacks(group, index)
                        || Stream.of(group.seats().get(index))
                                .flatMap(seat -> Stream.concat(Stream.of(seat.slot()), Stream.ofNullable(seat.donor())))
                                .anyMatch(slot -> stopping.contains(NodeId.of(slot.disk())))))
                .count();
        long healing = affected.stream().filter(now::hasStrays).count();
        List<String> objections = new ArrayList<>();
        if (broken > 0) {
            objections.add(broken + " groups would be left with too few disks");
        }
        if (healing > 0) {
            objections.add(healing + " groups have not healed yet");
        }
        if (now.votesToSpare(node -> stopping.contains(node.id())) < 0) {
            objections.add("no majority of the voters would be left");
        }
        return objections;
    }

    private CompletableFuture<?> takeBack(NodeEntry node) {
        return council.change(map -> map.withNode(
                node.id(), entry -> entry.standing() == Standing.REMOVED ? entry : entry.with(Standing.MEMBER)));
    }

    private static NodeEntry require(ClusterMap map, String name) {
        requireCluster(map);
        return map.presentNodes().stream()
                .filter(node ->
                        node.address().equals(name) || node.id().toString().equals(name))
                .findFirst()
                .orElseThrow(() ->
                        new DiskRefusedException(name + " is no node of the cluster: 'octavo node list' names them"));
    }

    private static void requireCluster(ClusterMap map) {
        if (!map.isCluster()) {
            throw new DiskRefusedException("This is a lone node: start it with --cluster-address to make it a cluster");
        }
    }
}

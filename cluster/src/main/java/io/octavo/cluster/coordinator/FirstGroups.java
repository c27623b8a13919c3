package io.octavo.cluster.coordinator;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.layout.Layout;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.peers.Fleet;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives a new cluster its groups, once all the founders have joined with their disks.
 *
 * @param species null to let the nodes and their zones decide
 */
record FirstGroups(List<String> founders, @Nullable Species species) {
    /** Empty while a founder is missing. */
    Optional<Layout.Plan> plan(ClusterMap map, Fleet fleet, Layout layout) {
        boolean complete = founders.stream()
                .allMatch(address -> Enrolment.at(map, address)
                        .map(node -> map.disksOf(node.id()))
                        .filter(disks -> !disks.isEmpty()
                                && disks.stream()
                                        .allMatch(
                                                disk -> fleet.serving(disk.id()).isPresent()))
                        .isPresent());
        if (!complete) {
            return Optional.empty();
        }
        Species chosen = Optional.ofNullable(species)
                .or(layout::usualSpecies)
                .filter(layout::fits)
                .orElseThrow(() -> new StorageException(
                        Fault.UNAVAILABLE,
                        "%s does not fit on the %d disks of the cluster: start another node, or choose another --erasure"
                                .formatted(
                                        species == null ? "A species with redundancy" : species, layout.hostCount())));
        return Optional.of(layout.found(chosen));
    }
}

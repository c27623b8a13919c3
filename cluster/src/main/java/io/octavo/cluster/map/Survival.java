package io.octavo.cluster.map;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.storage.label.DiskId;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * What more the groups of a map can lose while all of them go on reading and writing. It says nothing of the map's own
 * keepers. A member that is moving is lost with either of its disks.
 *
 * @param disks how many more may fail, whichever they are; -1 if a group has lost too many already
 * @param nodes the same for nodes
 * @param zone whether any one zone may fail
 */
public record Survival(int disks, int nodes, boolean zone) {
    /** The predicate says whether a member, given by its index, is out or may lack parts. No groups survive nothing. */
    public static Survival of(ClusterMap map, BiPredicate<GroupEntry, Integer> memberLacks) {
        Map<Integer, String> zones = new HashMap<>();
        map.nodes().forEach(node -> zones.put(node.id().value(), node.zone()));

        int disks = map.groups().stream()
                .mapToInt(group -> group.species().toleratedFailures())
                .min()
                .orElse(0);
        int nodes = disks;
        boolean zone = !map.groups().isEmpty();
        for (GroupEntry group : map.groups()) {
            int out = group.members(member -> memberLacks.test(group, member));
            disks = spare(group, out, disk -> disk, disks);
            nodes = spare(group, out, DiskId::node, nodes);
            zone = zone && spare(group, out, disk -> requireNonNull(zones.get(disk.node())), 1) == 1;
        }
        return new Survival(disks, nodes, zone);
    }

    /** How many more domains the group can lose, up to a limit. */
    private static int spare(GroupEntry group, int out, Function<DiskId, Object> domainOf, int limit) {
        Map<Object, Integer> members = new HashMap<>();
        for (int member = 0; member < group.seats().size(); member++) {
            GroupEntry.Seat seat = group.seats().get(member);
            members.merge(domainOf.apply(seat.slot().disk()), 1 << member, (some, more) -> some | more);
            if (seat.donor() != null) {
                members.merge(domainOf.apply(seat.donor().disk()), 1 << member, (some, more) -> some | more);
            }
        }
        int[] domains = members.values().stream().mapToInt(Integer::intValue).toArray();
        int spare = limit;
        while (spare >= 0 && !survives(group.species(), out, domains, 0, spare)) {
            spare--;
        }
        return spare;
    }

    private static boolean survives(Species species, int out, int[] domains, int from, int failures) {
        for (int domain = from; failures > 0 && domain < domains.length; domain++) {
            if (!survives(species, out | domains[domain], domains, domain + 1, failures - 1)) {
                return false;
            }
        }
        return Quorum.tolerates(species, out);
    }
}

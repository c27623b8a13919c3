package io.octavo.cluster.layout;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.quorum.Quorum;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Judges how one group lies over nodes and zones. A member's <em>crowding</em> grows with the other members that would
 * fail together with it. It is convex in their number, and nodes lie within zones, so seating members one by one where it
 * is least, or moving them one by one to where it is less, ends in the best spread that the disks allow.
 */
final class Spread {
    static final int IMPOSSIBLE = Integer.MAX_VALUE;

    // Each weight outweighs any sum of those before it.
    private static final int SHARES_ZONE = 1;
    private static final int SHARES_NODE = 32;
    private static final int DIES_WITH_ZONE = 1024;

    private final Topology topology;
    private final Species species;
    private final @Nullable Host[] hosts;
    private @Nullable Zone @Nullable [] realmZones;

    Spread(Topology topology, Species species, @Nullable Host[] hosts) {
        this.topology = topology;
        this.species = species;
        this.hosts = hosts;
    }

    /** What a member would add on a disk, with the others where they are. */
    int crowding(int member, Host host) {
        return zoneCrowding(member, host.zone) + SHARES_NODE * othersOn(member, host.node());
    }

    /** The same for all members where they are. */
    int crowding() {
        return IntStream.range(0, hosts.length)
                .map(member -> crowding(member, requireNonNull(hosts[member])))
                .sum();
    }

    /** No open disk of the zone is better for a member than this. */
    int leastCrowding(int member, Zone zone) {
        int fewest = IMPOSSIBLE;
        for (Map.Entry<Integer, List<Host>> node : zone.nodes.entrySet()) {
            if (hasSpareDisk(node.getValue())) {
                fewest = Math.min(fewest, othersOn(member, node.getKey()));
            }
            if (fewest == 0) {
                break;
            }
        }
        return fewest == IMPOSSIBLE ? IMPOSSIBLE : zoneCrowding(member, zone) + SHARES_NODE * fewest;
    }

    /** A bound that rules out the disks that are astray. A search skips their zones whole, which no predicate lets it. */
    int crowdingMaxUnlessAstray() {
        return species.realms() > 1 ? DIES_WITH_ZONE - 1 : IMPOSSIBLE;
    }

    /** Whether a disk is outside the zone of a member's realm, if that has one. */
    boolean isAstray(int member, Host host) {
        return species.realms() > 1 && zoneCrowding(member, host.zone) > 0;
    }

    /**
     * Whether moving a dead member to a disk would let the loss of a node or a zone take data that it does not take now.
     * A group that keeps its dead members loses none, since healing puts their parts on handoffs.
     */
    boolean endangers(int member, Host host) {
        Host dead = requireNonNull(hosts[member]);
        if (species.realms() > 1 && !host.zone.equals(dead.zone) && !host.zone.equals(zoneOf(member))) {
            return true;
        }
        return piles(member, host, (one, other) -> one.node() == other.node())
                || piles(member, host, (one, other) -> one.zone.equals(other.zone));
    }

    /** The zone where a member's realm is to lie, or null if none is left for it. */
    @Nullable
    Zone zoneOf(int member) {
        if (realmZones == null) {
            realmZones = chooseZones();
        }
        return realmZones[member / domains()];
    }

    /** To be called when a whole realm has gone to another zone. */
    void forgetZones() {
        realmZones = null;
    }

    private int zoneCrowding(int member, Zone zone) {
        if (species.realms() > 1) {
            Zone own = zoneOf(member);
            return own == null || own.equals(zone) ? 0 : DIES_WITH_ZONE;
        }
        int others = 0;
        for (int other = 0; other < hosts.length; other++) {
            Host host = hosts[other];
            others += other != member && host != null && host.zone.equals(zone) ? 1 : 0;
        }
        boolean fatal = others >= species.toleratedFailures() && topology.canOutliveZone(species);
        return SHARES_ZONE * others + (fatal ? DIES_WITH_ZONE : 0);
    }

    private int othersOn(int member, int node) {
        int others = 0;
        for (int other = 0; other < hosts.length; other++) {
            Host host = hosts[other];
            others += other != member && host != null && host.node() == node ? 1 : 0;
        }
        return others;
    }

    private boolean hasSpareDisk(List<Host> disks) {
        return disks.size() > hosts.length || !Arrays.asList(hosts).containsAll(disks);
    }

    private boolean piles(int member, Host target, BiPredicate<Host, Host> failTogether) {
        return !failTogether.test(target, requireNonNull(hosts[member]))
                && !Quorum.tolerates(species, livingWith(target, failTogether) | 1 << member)
                && Stream.of(hosts)
                        .allMatch(host -> Quorum.tolerates(species, livingWith(requireNonNull(host), failTogether)));
    }

    /** The members that are not dead, and would fail with a disk; one bit each. */
    private int livingWith(Host disk, BiPredicate<Host, Host> failTogether) {
        int members = 0;
        for (int member = 0; member < hosts.length; member++) {
            Host host = requireNonNull(hosts[member]);
            members |= !host.isDead() && failTogether.test(host, disk) ? 1 << member : 0;
        }
        return members;
    }

    /** Realms keep the zones that hold most of their members. One that is left over gets the emptiest of the rest. */
    private @Nullable Zone[] chooseZones() {
        @Nullable Zone[] chosen = new Zone[species.realms()];
        List<@Nullable Zone> taken = Arrays.asList(chosen);
        Predicate<Zone> isFree = zone -> zone.size >= domains() && !taken.contains(zone);
        for (int count = domains(); count > 0; count--) {
            for (int member = 0; member < hosts.length; member++) {
                Host host = hosts[member];
                int realm = member / domains();
                if (host != null
                        && chosen[realm] == null
                        && isFree.test(host.zone)
                        && countIn(realm, host.zone) == count) {
                    chosen[realm] = host.zone;
                }
            }
        }
        for (int realm = 0; realm < chosen.length; realm++) {
            if (chosen[realm] == null) {
                chosen[realm] = topology.zones.stream()
                        .filter(isFree)
                        .min(Comparator.<Zone, Boolean>comparing(zone -> zone.open.size() < domains())
                                .thenComparingDouble(zone -> zone.loadWith(domains())))
                        .orElse(null);
            }
        }
        return chosen;
    }

    private int countIn(int realm, Zone zone) {
        int count = 0;
        for (int member = realm * domains(); member < (realm + 1) * domains(); member++) {
            Host host = hosts[member];
            count += host != null && host.zone.equals(zone) ? 1 : 0;
        }
        return count;
    }

    private int domains() {
        return hosts.length / species.realms();
    }
}

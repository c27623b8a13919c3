package io.octavo.cluster.layout;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.GroupEntry;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The disks of one group, as they will be once the plan so far is carried out. A new group is seated member by member. */
final class Seating {
    final Species species;
    final Spread spread;

    private final Topology topology;
    private final @Nullable Host[] hosts;
    private final @Nullable Host[] donors;
    private @Nullable GroupEntry entry;
    private boolean writable;
    private long memberBytes = -1;

    Seating(Topology topology, Species species, int size) {
        this.topology = topology;
        this.species = species;
        hosts = new Host[size];
        donors = new Host[size];
        spread = new Spread(topology, species, hosts);
    }

    /** Says which group of the map this is. */
    void stand(GroupEntry group, boolean takesBlobs) {
        entry = group;
        writable = takesBlobs;
    }

    void put(int member, @Nullable Host host, @Nullable Host donor) {
        hosts[member] = host;
        donors[member] = donor;
    }

    GroupEntry entry() {
        return requireNonNull(entry);
    }

    boolean isWritable() {
        return writable;
    }

    int size() {
        return hosts.length;
    }

    Host host(int member) {
        return requireNonNull(hosts[member]);
    }

    @Nullable
    Host donor(int member) {
        return donors[member];
    }

    /** The member that is on a disk, or -1. */
    int memberOn(Host host) {
        return Arrays.asList(hosts).indexOf(host);
    }

    /** The members whose disks do not serve, one bit each. */
    int out() {
        int out = 0;
        for (int member = 0; member < size(); member++) {
            out |= host(member).facts.serves() ? 0 : 1 << member;
        }
        return out;
    }

    int moving() {
        int moving = 0;
        for (Host donor : donors) {
            moving += donor == null ? 0 : 1;
        }
        return moving;
    }

    /** Whether a member that is in no danger may set off. Until it arrives, it depends on two disks instead of one. */
    boolean mayLeave(int member) {
        return donors[member] == null
                && host(member).mayGive()
                && (!topology.isCluster || moving() < Math.max(1, species.toleratedFailures()));
    }

    /** A member whose move has come to nothing may go back to the disk of its own donor. */
    boolean admits(int member, Host host) {
        for (int other = 0; other < size(); other++) {
            if (host.equals(hosts[other]) || (other != member && host.equals(donors[other]))) {
                return false;
            }
        }
        return true;
    }

    /** The members of a group are of one size, which is guessed from the average slot of their disks. */
    long memberBytes() {
        if (memberBytes < 0) {
            long bytes = 0;
            int known = 0;
            for (int member = 0; member < size(); member++) {
                Host host = host(member);
                if (host.facts.serves() && host.slotsInUse > 0) {
                    bytes += host.facts.usedBytes() / host.slotsInUse;
                    known++;
                }
            }
            memberBytes = bytes / Math.max(1, known);
        }
        return memberBytes;
    }

    void reserveRoomForArrivals() {
        for (int member = 0; member < size(); member++) {
            if (donors[member] != null) {
                host(member).freeBytes -= memberBytes();
            }
        }
    }

    /**
     * The emptiest of the disks that are best for the spread. It may be busy, and is worth waiting for then.
     *
     * @param bytes the disk has more room than this
     * @param crowdingMax no disk that is worse than this will do
     */
    Optional<Host> bestHost(int member, long bytes, int crowdingMax, Predicate<Host> acceptable) {
        Host best = null;
        int least = crowdingMax;
        for (Zone zone : topology.zones) {
            int floor = zone.freeBytesMax > bytes ? spread.leastCrowding(member, zone) : Spread.IMPOSSIBLE;
            if (floor > least || floor == Spread.IMPOSSIBLE) {
                continue;
            }
            for (Host host : zone.open) {
                int crowding = spread.crowding(member, host);
                if (crowding <= least && bytes < host.freeBytes && admits(member, host) && acceptable.test(host)) {
                    if (best == null || crowding < least || Host.EMPTIEST.compare(host, best) < 0) {
                        best = host;
                        least = crowding;
                    }
                    if (crowding == floor) {
                        break;
                    }
                }
            }
        }
        return Optional.ofNullable(best);
    }
}

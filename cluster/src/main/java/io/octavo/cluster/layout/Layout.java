package io.octavo.cluster.layout;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.Placement;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.map.Succession;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.VDiskId;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans where the members of groups should be: on no disk that is leaving, spread as well as the nodes and zones allow,
 * and within that in proportion to the sizes of the disks. One object makes one plan.
 */
public final class Layout {
    /** How many slots a disk gets at the founding, and below how many groups are added, so that shares stay divisible. */
    private record Grain(int first, int least) {}

    private static final Grain COARSE = new Grain(8, 6);

    /** For the smallest disk of a large cluster, where a slot more or less must stay within a tenth of its share. */
    private static final Grain FINE = new Grain(16, 14);

    private static final int COARSE_DISKS_MAX = 16;

    /** A disk that is smaller than the average by more than this factor does not make the grain finer. */
    private static final int SIZE_RATIO_MAX = 3;

    /**
     * A change of the map, and the empty VDisks that have to exist before it takes effect.
     *
     * @param edits to be applied in order; none if there is nothing to do
     */
    public record Plan(List<Opening> openings, List<UnaryOperator<ClusterMap>> edits) {
        public ClusterMap applyTo(ClusterMap map) {
            ClusterMap edited = map;
            for (UnaryOperator<ClusterMap> edit : edits) {
                edited = edit.apply(edited);
            }
            return edited;
        }
    }

    /**
     * A VDisk to create.
     *
     * @param rebuilding whether it stands for one that held parts which no donor has
     */
    public record Opening(SlotId slot, VDiskId id, boolean rebuilding) {}

    private final Topology topology;
    private final PlanDraft draft;

    /** The facts are asked for once for each disk, but for those of nodes that have been removed. */
    public Layout(ClusterMap map, Function<DiskId, DiskFacts> facts) {
        topology = new Topology(map, facts);
        draft = new PlanDraft(topology, map.nextGroupId());
    }

    /** How many disks serve and are not leaving. */
    public int hostCount() {
        return topology.open.size();
    }

    /** The species for the zones if it fits; else the cheapest that survives the loss of a zone, a node or a disk. */
    public Optional<Species> usualSpecies() {
        List<Integer> zones = topology.zones.stream()
                .map(zone -> zone.open.size())
                .filter(disks -> disks > 0)
                .toList();
        if (topology.isCluster && hasZonesFor(Species.MIRROR_3_DC)) {
            return Optional.of(Species.MIRROR_3_DC);
        }
        return cheapestOutliving(zones)
                .or(() -> cheapestOutliving(topology.nodes().map(List::size).toList()))
                .or(() -> Placement.usualSpecies(hostCount()));
    }

    /**
     * Whether the disks that serve and are not leaving can seat a group, in a cluster with a zone for each of several
     * realms, and have room for what lies on those that are leaving. It does not say what such a group survives.
     */
    public boolean fits(Species species) {

        double toMove = topology.hosts().stream()
                .filter(host -> host.dismissed && !host.groups.isEmpty())
                .mapToDouble(host -> host.facts.usedBytes())
                .sum();
        return hostCount() >= species.width()
                && (species.realms() == 1 || !topology.isCluster || hasZonesFor(species))
                && toMove
                        <= topology.open.stream()
                                .mapToDouble(host -> Math.max(0, host.freeBytes))
                                .sum();
    }

    /** The groups and first tablets of a cluster that has none yet. The species must {@linkplain #fits fit}. */
    public Plan found(Species species) {
        if (!topology.groups.isEmpty()) {
            throw new IllegalStateException("the store has groups already");
        }
        long wanted = slotsWanted(Grain::first);
        long slots = 0;
        do {
            addGroup(species);
            slots += species.width();
        } while (slots < wanted);
        return draft.finish(List.of(ClusterMap::withFirstTablets));
    }

    /** Gives every group a successor of another species, which must {@linkplain #fits fit}. */
    public Plan reencode(Species species) {
        topology.open.forEach(host -> host.zone.count(host, -host.slots, -host.arrivals));
        List<Succession> links = new ArrayList<>();
        for (Seating old : topology.groups) {
            if (old.isWritable()) {
                links.add(new Succession(old.entry().id(), addGroup(species)));
            }
        }
        return draft.finish(List.of(map -> map.withSuccessions(links)));
    }

    /**
     * The next changes that the store needs; none if it is as it should be, or cannot be brought closer now. In a cluster
     * few members move at a time, so more may follow when these have arrived.
     */
    public Plan improve() {
        evacuate(Host::isDead);
        evacuate(host -> host.dismissed);
        if (isCalm()) {
            topology.groups.forEach(this::spreadOut);
            Balance balance = new Balance(topology, draft);
            balance.even();
            if (draft.isEmpty()
                    && topology.groups.stream().noneMatch(group -> group.moving() > 0 && group.out() == 0)) {
                addSlots(balance);
            }
        }
        return draft.finish(List.of());
    }

    /** A lone node waits until all its disks are there and nothing is on its way. In a cluster each group waits alone. */
    private boolean isCalm() {
        return !topology.groups.isEmpty()
                && topology.groups.stream()
                        .allMatch(group -> group.isWritable()
                                && (topology.isCluster || (group.out() == 0 && group.moving() == 0)));
    }

    private void evacuate(Predicate<Host> isLeaving) {
        for (Host disk : topology.hosts()) {
            if (isLeaving.test(disk)) {
                disk.groups.forEach(group -> evacuate(disk, group));
            }
        }
    }

    /** A member that is still arriving on a sound disk finishes that first, so that nothing has to be rebuilt. */
    private void evacuate(Host disk, Seating group) {
        int member = group.memberOn(disk);
        if (member < 0
                || (disk.facts.serves() && !group.mayLeave(member))
                || !Quorum.tolerates(group.species, group.out())) {
            return;
        }
        Predicate<Host> acceptable = disk.dismissed
                ? host -> host.zone.equals(disk.zone) || !group.spread.isAstray(member, host)
                : host -> !group.spread.endangers(member, host);
        group.bestHost(member, group.memberBytes(), Spread.IMPOSSIBLE, acceptable)
                .filter(host -> !host.isBusy())
                .ifPresent(host -> draft.move(group, member, host));
    }

    /** Moves the most crowded members first, and of those the ones on the fullest disks. */
    private void spreadOut(Seating group) {
        while (topology.isCluster && group.out() == 0) {
            int worst = -1;
            int worstCrowding = 1;
            Host target = null;
            for (int member = 0; member < group.size(); member++) {
                Host source = group.host(member);
                int crowding = group.spread.crowding(member, source);
                if (crowding > worstCrowding
                        || (crowding == worstCrowding
                                && (worst < 0 || Host.FULLEST.compare(source, group.host(worst)) < 0))) {
                    Host better = group.bestHost(member, group.memberBytes(), crowding - 1, _ -> true)
                            .orElse(null);
                    if (better != null && !better.isBusy() && group.mayLeave(member)) {
                        worst = member;
                        worstCrowding = crowding;
                        target = better;
                    }
                }
            }
            if (target == null) {
                return;
            }
            draft.move(group, worst, target);
        }
    }

    /** While nodes are down a new group might be spread worse than the others, and is not made then. */
    private void addSlots(Balance balance) {
        Seating newest = topology.groups.getLast();
        int crowdingMax = newest.spread.crowding();
        Predicate<@Nullable Host> addsGroup = first -> draft.propose(newest.species, first)
                .filter(group -> group.spread.crowding() <= crowdingMax)
                .map(draft::add)
                .isPresent();
        for (Host host : topology.open) {
            if (host.slots == 0 && !balance.feed(host)) {
                var _ = addsGroup.test(host);
            }
        }
        long missing = slotsWanted(Grain::least)
                - topology.open.stream().mapToLong(host -> host.slots).sum();
        while (missing > 0 && addsGroup.test(null)) {
            missing -= newest.species.width();
        }
    }

    private boolean hasZonesFor(Species species) {
        int domains = species.width() / species.realms();
        return topology.zones.stream()
                        .filter(zone -> zone.open.size() >= domains)
                        .count()
                >= species.realms();
    }

    private GroupId addGroup(Species species) {
        return draft.add(draft.propose(species, null)
                .orElseThrow(() -> new IllegalArgumentException(species + " does not fit on the disks in service")));
    }

    private long slotsWanted(ToIntFunction<Grain> perDisk) {
        if (!topology.isCluster || hostCount() <= COARSE_DISKS_MAX) {
            return (long) perDisk.applyAsInt(COARSE) * hostCount();
        }
        DoubleSummaryStatistics sizes =
                topology.open.stream().mapToDouble(host -> host.capacity).summaryStatistics();
        double smallest = Math.max(sizes.getMin(), sizes.getAverage() / SIZE_RATIO_MAX);
        return Math.round(perDisk.applyAsInt(FINE) * sizes.getSum() / smallest);
    }

    private static Optional<Species> cheapestOutliving(List<Integer> disksByDomain) {
        return Stream.of(Species.BLOCK_4_2, Species.BLOCK_2_1, Species.MIRROR_3)
                .filter(species ->
                        Topology.outlivesOneOf(species, disksByDomain.stream().mapToInt(Integer::intValue)))
                .findFirst();
    }
}

package io.octavo.cluster.layout;

import io.octavo.cluster.map.DiskFacts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Moves members from fuller disks to emptier ones, where that leaves their groups spread as well as before. Every move
 * lowers the higher of two loads, so moving comes to an end. No disk gives up its last slot.
 */
final class Balance {
    // Some filesystems report a size that drifts, which must not send a slot back and forth.
    private static final double LONE_GAIN_MIN = 1.05;
    private static final double CLUSTER_GAIN_MIN = 1.02;

    /** The spread may rule out most pairs of disks, and trying them all would take quadratic time. */
    private static final int TRIES_MAX = 32;

    private final Topology topology;
    private final PlanDraft draft;
    private final double gainMin;

    /** Disks on one device share its size among those that serve, so the sizes on these nodes are in doubt. */
    private final Set<Integer> unsettledNodes;

    Balance(Topology topology, PlanDraft draft) {
        this.topology = topology;
        this.draft = draft;
        gainMin = topology.isCluster ? CLUSTER_GAIN_MIN : LONE_GAIN_MIN;
        unsettledNodes = topology.hosts().stream()
                .filter(host -> host.slotsInUse > 0 && host.facts.condition() == DiskFacts.Condition.DOWN)
                .map(Host::node)
                .collect(Collectors.toSet());
    }

    /** What the spread forbids between zones it may allow within one, and it allows everything within a node. */
    void even() {
        topology.groups.forEach(this::shiftRealm);
        even(topology.open);
        if (topology.zones.size() > 1) {
            topology.zones.forEach(zone -> even(List.copyOf(zone.open)));
        }
        if (topology.isCluster) {
            topology.nodes().forEach(this::even);
        }
    }

    /** Gives a slot to a disk that is too small for its share to be a whole one. Its group then gets fewer blobs. */
    boolean feed(Host small) {
        return small.zone.open.stream()
                .filter(source -> source.slots > 1)
                .sorted(Host.FULLEST)
                .limit(TRIES_MAX)
                .anyMatch(source -> moveOne(source, small));
    }

    private void even(List<Host> disks) {
        NavigableSet<Host> targets = new TreeSet<>(Host.EMPTIEST);
        NavigableSet<Host> sources = new TreeSet<>(Host.FULLEST);
        Consumer<Host> enlist = host -> {
            targets.add(host);
            if (host.slots > 1 && host.mayGive()) {
                sources.add(host);
            }
        };
        double fullest =
                disks.stream().mapToDouble(host -> host.loadWith(0)).max().orElse(0);
        if (disks.stream().noneMatch(host -> host.loadWith(1) * gainMin < fullest)) {
            return;
        }
        disks.stream().filter(host -> !unsettledNodes.contains(host.node())).forEach(enlist);

        for (int failuresLeft = TRIES_MAX + disks.size() / TRIES_MAX; failuresLeft > 0 && !targets.isEmpty(); ) {
            Host target = targets.removeFirst();
            Host source = sources.stream()
                    .takeWhile(host -> target.loadWith(1) * gainMin < host.loadWith(0))
                    .limit(TRIES_MAX)
                    .filter(host -> movable(host, target).isPresent())
                    .findFirst()
                    .orElse(null);
            if (source == null) {
                failuresLeft--;
            } else {
                // The sets are ordered by what the move changes.
                targets.remove(source);
                sources.remove(source);
                sources.remove(target);
                moveOne(source, target);
                enlist.accept(source);
                enlist.accept(target);
            }
        }
    }

    private boolean moveOne(Host source, Host target) {
        Optional<Seating> movable = movable(source, target);
        movable.ifPresent(group -> draft.move(group, group.memberOn(source), target));
        return movable.isPresent();
    }

    private Optional<Seating> movable(Host source, Host target) {
        for (Seating group : target.isBusy() ? List.<Seating>of() : source.groups) {
            int member = group.memberOn(source);
            if (member >= 0
                    && group.admits(member, target)
                    && group.spread.crowding(member, target) <= group.spread.crowding(member, source)
                    && group.out() == 0
                    && group.mayLeave(member)
                    && group.memberBytes() < target.freeBytes) {
                return Optional.of(group);
            }
        }
        return Optional.empty();
    }

    /** Where there are more zones than realms, a realm can leave the fullest of them only as a whole. */
    private void shiftRealm(Seating group) {
        int realms = group.species.realms();
        if (realms == 1 || topology.zones.size() <= realms || group.moving() > 0 || group.out() != 0) {
            return;
        }
        int domains = group.size() / realms;
        List<Zone> used = IntStream.range(0, group.size())
                .mapToObj(member -> group.host(member).zone)
                .toList();
        Zone source = Collections.max(used, Comparator.comparingDouble(zone -> zone.loadWith(0)));
        int first = used.indexOf(source);
        if (first % domains == 0
                && used.subList(first, first + domains).stream().allMatch(source::equals)) {
            topology.zones.stream()
                    .filter(zone -> !used.contains(zone) && zone.open.size() >= domains)
                    .filter(zone -> zone.loadWith(domains) * gainMin < source.loadWith(0))
                    .min(Comparator.comparingDouble(zone -> zone.loadWith(domains)))
                    .ifPresent(target -> shift(group, first, domains, target));
        }
    }

    private void shift(Seating group, int first, int domains, Zone target) {
        List<Host> old =
                IntStream.range(first, first + domains).mapToObj(group::host).toList();
        Set<Integer> nodes = new HashSet<>();
        Supplier<Stream<Host>> roomy = () -> target.open.stream()
                .takeWhile(host -> !host.isBusy())
                .limit(TRIES_MAX)
                .filter(host -> group.memberBytes() < host.freeBytes);
        List<Host> chosen = new ArrayList<>(roomy.get()
                .filter(host -> nodes.add(host.node()))
                .limit(domains)
                .toList());
        roomy.get()
                .filter(host -> !chosen.contains(host))
                .limit(domains - (long) chosen.size())
                .toList()
                .forEach(chosen::add);
        boolean asSpread =
                nodes.size() >= old.stream().map(Host::node).distinct().count();
        if (chosen.size() == domains
                && asSpread
                && old.stream().allMatch(host -> host.mayGive() && !unsettledNodes.contains(host.node()))) {
            for (int domain = 0; domain < domains; domain++) {
                draft.move(group, first + domain, chosen.get(domain));
            }
            group.spread.forgetZones();
        }
    }
}

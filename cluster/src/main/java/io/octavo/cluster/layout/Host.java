package io.octavo.cluster.layout;

import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskEntry.Standing;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.storage.label.DiskId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/** A disk, as it will be once the plan so far is carried out. */
final class Host {
    /** The order in which disks are given slots. Equals take turns at random, so that groups have varied sets of disks. */
    static final Comparator<Host> EMPTIEST = Comparator.comparing(Host::isBusy)
            .thenComparingDouble(host -> host.loadWith(1))
            .thenComparingLong(Host::lot)
            .thenComparing(host -> host.id);

    static final Comparator<Host> FULLEST = Comparator.<Host>comparingDouble(host -> -host.loadWith(0))
            .thenComparingLong(Host::lot)
            .thenComparing(host -> host.id);

    final DiskId id;
    final Zone zone;
    final DiskFacts facts;
    final double capacity;

    /** Whether the operator wants it empty. */
    final boolean dismissed;

    /** Whether it may be given slots. */
    final boolean open;

    /** The groups that have, or had before this plan, a member here. */
    final List<Seating> groups = new ArrayList<>();

    /** The members here of groups that take new blobs. */
    int slots;

    /** The members and donors that were here before this plan. */
    int slotsInUse;

    int lastSlot;
    int arrivals;
    int departures;
    long freeBytes;

    private final int movesMax;

    Host(DiskEntry disk, NodeEntry node, Zone zone, DiskFacts facts, int movesMax) {
        this.zone = zone;
        this.facts = facts;
        this.movesMax = movesMax;
        id = disk.id();
        capacity = Math.max(1, facts.capacityBytes());
        dismissed = disk.standing() == Standing.DRAINING || node.standing() != NodeEntry.Standing.MEMBER;
        open = !dismissed && disk.standing() == Standing.MEMBER && facts.condition() == Condition.SERVING;
        lastSlot = facts.lastSlot();
        freeBytes = facts.freeBytes();
    }

    int node() {
        return id.node();
    }

    boolean isDead() {
        return facts.condition() == Condition.DEAD;
    }

    /** Whether it has to finish a move before it takes another member. */
    boolean isBusy() {
        return arrivals >= movesMax;
    }

    boolean mayGive() {
        return departures < movesMax;
    }

    double loadWith(int moreSlots) {
        return (slots + moreSlots) / capacity;
    }

    /** A number that looks random, and is drawn afresh with every slot. */
    private long lot() {
        return new SplittableRandom((long) id.node() << 40 ^ (long) id.number() << 20 ^ slots).nextLong();
    }
}

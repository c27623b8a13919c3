package io.octavo.cluster.layout;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** The disks of one zone. Nodes that were given no zone form one together. */
final class Zone {
    /** Those that may be given slots, the next in turn first. */
    final NavigableSet<Host> open = new TreeSet<>(Host.EMPTIEST);

    /** The same, by node. */
    final Map<Integer, List<Host>> nodes = new LinkedHashMap<>();

    /** How many disks the map counts on here, serving or not. So an outage does not change what a good spread is. */
    int size;

    /** No open disk has more room than this. */
    long freeBytesMax;

    private double capacity;
    private int slots;

    void admit(Host host) {
        open.add(host);
        nodes.computeIfAbsent(host.node(), _ -> new ArrayList<>()).add(host);
        freeBytesMax = Math.max(freeBytesMax, host.freeBytes);
        capacity += host.capacity;
        slots += host.slots;
    }

    /** Changes what a disk's turn depends on. */
    void count(Host host, int moreSlots, int moreArrivals) {
        boolean queued = host.open && open.remove(host);
        host.slots += moreSlots;
        host.arrivals += moreArrivals;
        if (queued) {
            open.add(host);
            slots += moreSlots;
        }
    }

    double loadWith(int moreSlots) {
        return (slots + moreSlots) / Math.max(1, capacity);
    }
}

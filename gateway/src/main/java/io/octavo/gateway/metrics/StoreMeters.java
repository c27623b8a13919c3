package io.octavo.gateway.metrics;

import io.octavo.cluster.background.Tally;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.coordinator.StoreStatus.DiskReport;
import io.octavo.cluster.coordinator.StoreStatus.DiskState;
import io.octavo.cluster.coordinator.StoreStatus.GroupReport;
import io.octavo.cluster.coordinator.StoreStatus.NodeState;
import io.octavo.cluster.node.Node;
import io.octavo.cluster.node.NodeFigures;
import io.octavo.cluster.node.NodeStatus;
import io.octavo.cluster.node.NodeStatus.Health;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The metrics of a store. Some are this node's view of the whole; the rest are its own share, and add up over nodes. */
final class StoreMeters {
    private enum GroupState {
        WHOLE,
        MOVING,
        LACKING,
        UNAVAILABLE
    }

    private final Readings out;

    StoreMeters(Readings out) {
        this.out = out;
    }

    /** Blocks while the disks and the other nodes are asked. Without a node, the store is unavailable. */
    void read(@Nullable Node node) {
        out.replace(() -> {
            if (node == null) {
                health(Health.UNAVAILABLE);
                return;
            }
            NodeStatus status = node.status();
            NodeFigures figures = node.figures();
            health(status.health());
            redundancy(status);
            cluster(status, figures);
            disks(status.store(), figures);
            journals(figures.journals());
            figures.work().forEach(this::work);
        });
    }

    private void health(Health health) {
        byState("health", "1 for the store's present state", Health.class, List.of(health));
    }

    private void redundancy(NodeStatus status) {
        StoreStatus store = status.store();
        String survivable = "How many more may fail, whichever they are";
        out.gauge("survivable.failures", survivable, store.failuresSurvivable(), "of", "disks");
        out.gauge("survivable.failures", survivable, store.nodeFailuresSurvivable(), "of", "nodes");
        out.flag("survivable.failures", survivable, store.survivesZone(), "of", "zones");
        byState(
                "groups",
                "The store's groups",
                GroupState.class,
                store.groups().stream().map(StoreMeters::stateOf).toList());
        out.gauge("lost.blobs", "Live blobs that cannot be read", status.lostBlobs());
        out.gauge(
                "damaged.blobs",
                "What scrubs have found since one was last asked for",
                status.scrub().damagedBlobs());
        out.flag("full", "1 while writes are refused for lack of space", store.full());
    }

    private void cluster(NodeStatus status, NodeFigures figures) {
        List<StoreStatus.NodeReport> nodes = status.store().nodes();
        byState(
                "nodes",
                "The store's nodes",
                NodeState.class,
                nodes.isEmpty()
                        ? List.of(NodeState.UP)
                        : nodes.stream().map(StoreStatus.NodeReport::state).toList());
        out.flag(
                "in.touch",
                "1 while this node reaches the majority",
                status.store().inTouch());
        out.flag(
                "leader",
                "1 on the node that leads",
                nodes.isEmpty() || nodes.stream().anyMatch(node -> node.self() && node.leader()));
        List<NodeStatus.TabletState> own = status.tablets().stream()
                .filter(tablet -> tablet.node().equals(figures.node()))
                .toList();
        out.gauge("tablets", "The tablets of this node", own.size());
        out.gauge(
                "tablet.bytes",
                "The size of their tables",
                own.stream().mapToLong(NodeStatus.TabletState::bytes).sum());
    }

    private void disks(StoreStatus store, NodeFigures figures) {
        byState(
                "disks",
                "The store's disks",
                DiskState.class,
                store.disks().stream().map(DiskReport::state).toList());
        for (DiskReport disk : store.disks()) {
            if (disk.node().equals(figures.node())
                    && disk.state() != DiskState.UNUSED
                    && disk.state() != DiskState.DRAINED) {
                String[] tags = {"disk", disk.path().toString()};
                out.flag("disk.up", "1 while the disk serves", disk.state() != DiskState.OUT_OF_SERVICE, tags);
                out.gauge("disk.capacity.bytes", "The size of the disk's device", disk.capacityBytes(), tags);
                out.gauge("disk.used.bytes", "What the disk holds, with its garbage", disk.usedBytes(), tags);
                out.gauge("disk.free.bytes", "How much more the disk takes", disk.freeBytes(), tags);
                out.gauge(
                        "disk.garbage.bytes",
                        "What compaction could give back",
                        figures.garbageBytes().getOrDefault(disk.path(), 0L),
                        tags);
            }
        }
    }

    private void journals(NodeFigures.Journals journals) {
        out.counter("journal.entries", "Entries that have been synced at quorum", journals.entries());
        out.counter("journal.bytes", "The size of those entries", journals.bytes());
        out.counter("journal.sync.seconds", "How long those entries took", journals.nanos() / 1e9);
        out.counter("journal.failures", "Writes of entries that have failed", journals.failures());
    }

    private void work(Tally tally) {
        String[] tags = {"work", label(tally.kind())};
        String unit = label(tally.unit().name());
        out.counter("work.done." + unit, "What background work has done", tally.done(), tags);
        out.gauge("work.pending." + unit, "What background work knows to be left", tally.pending(), tags);
        out.gauge("work.held.up", "Routines whose last step has failed", tally.heldUp(), tags);
    }

    /** Every state has a series, so that a rule can wait for it to rise. */
    private <S extends Enum<S>> void byState(String name, String description, Class<S> type, List<S> states) {
        for (S state : type.getEnumConstants()) {
            out.gauge(name, description, Collections.frequency(states, state), "state", label(state.name()));
        }
    }

    private static GroupState stateOf(GroupReport group) {
        if (!group.available()) {
            return GroupState.UNAVAILABLE;
        }
        if (group.lacking() > 0 || group.strays()) {
            return GroupState.LACKING;
        }
        return group.moving() ? GroupState.MOVING : GroupState.WHOLE;
    }

    private static String label(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[ _]", "-");
    }
}

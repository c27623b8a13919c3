package io.octavo.gateway.admin;

import io.octavo.cluster.background.Activity;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.model.Savings;
import io.octavo.cluster.node.NodeStatus;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of {@code /health/status}. Fields may be added; {@code version} rises if one ever changes its meaning.
 *
 * @param health "healthy", "degraded" or "unavailable"
 * @param failuresSurvivable how many more disks may fail, whichever they are
 * @param nodeFailuresSurvivable the same for the nodes of a cluster
 * @param survivesZone whether any one zone may fail
 * @param nodes empty for a lone node
 * @param sharesDevice whether two disks lie on one file system, and so would be lost together
 * @param full whether clients can store nothing more
 * @param keyFile where the generated root key is saved; empty if the key comes from the environment
 * @param settling whether a disk is being rebuilt or drained, or data is moving
 * @param lostBlobs how many live blobs are beyond repair
 * @param dedup of the buckets that are or were deduplicated; null if there are none
 */
public record StatusReport(
        int version,
        String health,
        String store,
        List<String> erasure,
        boolean encrypted,
        int failuresSurvivable,
        int nodeFailuresSurvivable,
        boolean survivesZone,
        boolean sharesDevice,
        boolean full,
        String keyFile,
        boolean settling,
        long lostBlobs,
        List<String> problems,
        List<Member> nodes,
        List<Disk> disks,
        List<Tablet> tablets,
        List<Work> work,
        ScrubTotals scrub,
        @Nullable Savings dedup) {
    public static final String PATH = "/health/status";
    public static final int VERSION = 1;

    /**
     * One disk, or a folder that was given and is not used.
     *
     * @param slots how many members of groups it holds
     */
    public record Disk(
            int node, String path, String state, int slots, long capacityBytes, long usedBytes, long freeBytes) {}

    /**
     * A node of a cluster.
     *
     * @param state "up", "slow", "down", "draining" or "drained"
     * @param self whether it is the one that answers
     */
    public record Member(
            int id, String address, String zone, String state, boolean voter, boolean leader, boolean self) {}

    /** A tablet, its owner, and the size of its table if it runs. */
    public record Tablet(long id, int node, int generation, long bytes) {}

    /**
     * Background work that is under way or held up.
     *
     * @param unit "bytes" or "items"
     * @param secondsLeft at the recent pace; null until there is one
     */
    public record Work(
            String name,
            String unit,
            long done,
            long total,
            @Nullable Long secondsLeft,
            @Nullable String problem) {}

    /** What scrubs have done since one was last asked for, or since the start. */
    public record ScrubTotals(boolean running, long verifiedBytes, long damagedBlobs) {}

    public static StatusReport of(NodeStatus status, @Nullable Path keyFile, @Nullable Savings dedup) {
        StoreStatus store = status.store();
        return new StatusReport(
                VERSION,
                word(status.health()),
                store.store().toString(),
                store.groups().stream()
                        .map(group -> group.species().toString())
                        .distinct()
                        .toList(),
                store.encrypted(),
                store.failuresSurvivable(),
                store.nodeFailuresSurvivable(),
                store.survivesZone(),
                store.sharesDevice(),
                store.full(),
                Objects.toString(keyFile, ""),
                store.isMoving()
                        || store.disks().stream()
                                .map(StoreStatus.DiskReport::state)
                                .anyMatch(
                                        Set.of(StoreStatus.DiskState.REBUILDING, StoreStatus.DiskState.DRAINING)
                                                ::contains),
                status.lostBlobs(),
                problemsOf(status),
                store.nodes().stream().map(StatusReport::member).toList(),
                store.disks().stream()
                        .map(disk -> new Disk(
                                disk.node().value(),
                                disk.path().toString(),
                                word(disk.state()),
                                disk.slots(),
                                disk.capacityBytes(),
                                disk.usedBytes(),
                                disk.freeBytes()))
                        .toList(),
                status.tablets().stream()
                        .map(tablet -> new Tablet(
                                tablet.id().value(), tablet.node().value(), tablet.generation(), tablet.bytes()))
                        .toList(),
                status.activities().stream().map(StatusReport::work).toList(),
                new ScrubTotals(
                        status.scrub().running(),
                        status.scrub().verifiedBytes(),
                        status.scrub().damagedBlobs()),
                dedup);
    }

    /** For a node that has no store open. */
    public static StatusReport unavailable(String reason) {
        return new StatusReport(
                VERSION,
                word(NodeStatus.Health.UNAVAILABLE),
                "",
                List.of(),
                false,
                0,
                0,
                false,
                false,
                false,
                "",
                false,
                0,
                List.of(reason),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                new ScrubTotals(false, 0, 0),
                null);
    }

    public boolean serves() {
        return !health.equals(word(NodeStatus.Health.UNAVAILABLE));
    }

    private static List<String> problemsOf(NodeStatus status) {
        StoreStatus store = status.store();
        List<String> problems = new ArrayList<>(store.ownProblems());
        problems.addAll(status.tabletOutages());
        store.nodes().stream()
                .filter(node -> !node.reason().isEmpty())
                .forEach(node -> problems.add("node %s at %s %s"
                        .formatted(node.entry().id(), node.entry().address(), node.reason())));
        problems.addAll(status.tabletDelays());
        if (store.full()) {
            problems.add("the store is full, and refuses writes until objects are deleted or it is given more space");
        }
        if (status.lostBlobs() > 0) {
            problems.add("blobs that cannot be read: %d; 'octavo scrub --report' names the objects"
                    .formatted(status.lostBlobs()));
        }
        store.disks().stream()
                .filter(disk -> !disk.reason().isEmpty())
                .forEach(disk -> problems.add(disk.path() + (store.nodes().isEmpty() ? "" : " on node " + disk.node())
                        + " " + disk.reason()));
        status.scrub().suspects().forEach(path -> problems.add(path + " has bad blocks, and is being scrubbed"));
        if (store.hasStrays()) {
            problems.add("some blobs may lack a part on its home disk");
        }
        if (store.isMoving()) {
            problems.add("data is moving to its new place");
        }
        return problems;
    }

    private static Member member(StoreStatus.NodeReport node) {
        NodeEntry entry = node.entry();
        return new Member(
                entry.id().value(),
                entry.address(),
                entry.zone(),
                word(node.state()),
                entry.voter(),
                node.leader(),
                node.self());
    }

    private static Work work(Activity activity) {
        Duration left = activity.left();
        return new Work(
                activity.name(),
                word(activity.unit()),
                activity.done(),
                activity.total(),
                left == null ? null : Math.ceilDiv(left.toMillis(), 1000),
                activity.problem());
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

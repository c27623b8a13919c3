package io.octavo.gateway.admin;

import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.node.NodeStatus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of {@code /health/status}. Fields may be added; {@code version} rises if one ever changes its meaning.
 *
 * @param health "healthy", "degraded" or "unavailable"
 * @param failuresSurvivable how many more disks may fail, whichever they are
 * @param sharesDevice whether two disks lie on one file system, and so would be lost together
 * @param keyFile where the generated root key is saved; empty if the key comes from the environment
 */
public record StatusReport(
        int version,
        String health,
        String store,
        List<String> erasure,
        int failuresSurvivable,
        boolean sharesDevice,
        String keyFile,
        List<String> problems,
        List<Disk> disks) {
    public static final String PATH = "/health/status";

    private static final int VERSION = 1;

    /** One disk, or a folder that was given and is not used. */
    public record Disk(String path, String state, long capacityBytes, long usedBytes, long freeBytes) {}

    public static StatusReport of(NodeStatus status, @Nullable Path keyFile) {
        StoreStatus store = status.store();
        List<String> problems = new ArrayList<>(status.tabletOutages());
        store.disks().stream()
                .filter(disk -> !disk.reason().isEmpty())
                .forEach(disk -> problems.add(disk.path() + " " + disk.reason()));
        if (store.hasStrays()) {
            problems.add("some blobs may lack a part on its home disk");
        }
        return new StatusReport(
                VERSION,
                word(status.health()),
                store.store().toString(),
                store.groups().stream()
                        .map(group -> group.species().toString())
                        .distinct()
                        .toList(),
                store.failuresSurvivable(),
                store.sharesDevice(),
                Objects.toString(keyFile, ""),
                problems,
                store.disks().stream()
                        .map(disk -> new Disk(
                                disk.path().toString(),
                                word(disk.state()),
                                disk.capacityBytes(),
                                disk.usedBytes(),
                                disk.freeBytes()))
                        .toList());
    }

    /** For a node that has no store open. */
    public static StatusReport unavailable(String reason) {
        return new StatusReport(
                VERSION, word(NodeStatus.Health.UNAVAILABLE), "", List.of(), 0, false, "", List.of(reason), List.of());
    }

    public boolean serves() {
        return !health.equals(word(NodeStatus.Health.UNAVAILABLE));
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

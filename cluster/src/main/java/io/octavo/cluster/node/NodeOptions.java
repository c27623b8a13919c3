package io.octavo.cluster.node;

import io.octavo.cluster.coordinator.StoreOptions;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.split.SplitPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the operator asks of a node.
 *
 * @param stateFolder where the tablets' tables go; null to put them on one of the disks
 * @param memoryBytes what the whole process should stay within
 * @param smallObjectBytes an object of up to this size rides in its journal entry
 * @param lifecycleDays the days that lifecycle rules count
 * @param deadAfter how long a disk may be out of service before others take its place
 * @param cluster null for a lone node
 */
public record NodeOptions(
        StoreOptions store,
        @Nullable Path stateFolder,
        long memoryBytes,
        int smallObjectBytes,
        Days lifecycleDays,
        Duration deadAfter,
        Duration scrubInterval,
        SplitPolicy splits,
        @Nullable ClusterOptions cluster) {
    /** For the caches that no disk has room for, since a volume holds no folders. */
    Path stateApartFromDisks() {
        return Objects.requireNonNullElse(stateFolder, Path.of("data", "state")).toAbsolutePath();
    }

    long tableBytes() {
        return memoryBytes / 8;
    }

    /** A quarter of the heap: parity adds half as much again, and the collector needs room to work. */
    long bufferBytes() {
        return Math.min(memoryBytes / 2, Runtime.getRuntime().maxMemory()) / 4;
    }
}

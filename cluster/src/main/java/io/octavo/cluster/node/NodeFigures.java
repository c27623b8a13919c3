package io.octavo.cluster.node;

import io.octavo.cluster.background.Tally;
import io.octavo.cluster.map.NodeId;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What this node alone has done and holds, for metrics.
 *
 * @param garbageBytes for each disk that serves, what compaction could give back
 */
public record NodeFigures(NodeId node, Journals journals, Map<Path, Long> garbageBytes, List<Tally> work) {
    /**
     * The entries that the node's tablets have written since it started.
     *
     * @param nanos how long they took to be synced at quorum, in sum
     */
    public record Journals(long entries, long bytes, long nanos, long failures) {}
}

package io.octavo.cluster.routing;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.range.Target;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The tablets of one map, by the points at which they start. */
final class Routes {
    private final ClusterMap map;
    private final NavigableMap<Bytes, TabletEntry> byStart = new TreeMap<>();

    /** A child is left out until it has started, because its parent serves until the child asks for its range. */
    Routes(ClusterMap map) {
        this.map = map;
        for (TabletEntry tablet : map.tablets()) {
            if (tablet.start() != null && (tablet.started() || tablet.parent() == null)) {
                byStart.put(tablet.start(), tablet);
            }
        }
    }

    /** Maps are large, and a keeper gives the same one until it changes. */
    @SuppressWarnings("ReferenceEquality")
    boolean areOf(ClusterMap other) {
        return map == other;
    }

    Optional<TabletEntry> find(Target target) {
        return switch (target) {
            case Target.Named(TabletId id) -> map.tablet(id);
            case Target.Point(Bytes point) ->
                Optional.ofNullable(byStart.floorEntry(point)).map(Map.Entry::getValue);
        };
    }

    List<TabletId> objectTablets() {
        return byStart.values().stream().map(TabletEntry::id).toList();
    }
}

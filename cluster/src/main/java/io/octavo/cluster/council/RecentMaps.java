package io.octavo.cluster.council;

import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapDelta;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The last few maps that a node has had, so that only differences need travel. They share the entries that are equal.
 *
 * @param reign the one under which the last map is kept
 */
record RecentMaps(long reign, List<ClusterMap> maps) {
    private static final int MAPS_MAX = 32;

    static RecentMaps of(MapCopy copy) {
        return new RecentMaps(copy.term(), List.of(copy.map()));
    }

    ClusterMap latest() {
        return maps.getLast();
    }

    /** What brings a node from the map of some epoch to the latest. */
    News since(long epoch) {
        return new News(reign, deltaTo(latest(), epoch));
    }

    /** The same for a map that need not be among these. */
    MapDelta deltaTo(ClusterMap map, long epoch) {
        return epoch >= map.epoch()
                ? MapDelta.between(map, map)
                : at(epoch).map(base -> MapDelta.between(base, map)).orElseGet(() -> MapDelta.whole(map));
    }

    /** Empty if the news builds on a map that is not here. */
    Optional<RecentMaps> after(News news) {
        if (news.epoch() == latest().epoch()) {
            return Optional.of(new RecentMaps(news.reign(), maps));
        }
        Stream<ClusterMap> kept = maps.stream().skip(maps.size() < MAPS_MAX ? 0 : 1);
        return at(news.delta().from())
                .map(news.delta()::applyTo)
                .map(map -> new RecentMaps(
                        news.reign(), Stream.concat(kept, Stream.of(map)).toList()));
    }

    private Optional<ClusterMap> at(long epoch) {
        return epoch == MapDelta.NO_MAP
                ? Optional.of(MapDelta.noMap(latest().store()))
                : maps.stream().filter(map -> map.epoch() == epoch).findAny();
    }
}

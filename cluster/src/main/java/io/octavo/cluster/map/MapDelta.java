package io.octavo.cluster.map;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What turns one map into a later one: the entries that differ. Its size follows the change, and not the map.
 *
 * @param from the epoch of the map to which it applies, or {@link #NO_MAP} if it is a whole map
 * @param to the epoch of the result
 */
public record MapDelta(
        UUID store,
        Bytes keyCheck,
        long from,
        long to,
        Entries<NodeEntry> nodes,
        Entries<DiskEntry> disks,
        Entries<GroupEntry> groups,
        Entries<Succession> successions,
        Entries<TabletEntry> tablets) {
    /** The epoch before the first. */
    public static final long NO_MAP = -1;

    private static final int VERSION = 1;

    /**
     * How one list of the map changes.
     *
     * @param put the entries that are new or differ
     * @param gone the ids of those that leave
     */
    public record Entries<T>(List<T> put, List<Long> gone) {
        private static <T> Entries<T> between(List<T> before, List<T> after, Function<T, Long> idOf) {
            if (before.equals(after)) {
                return new Entries<>(List.of(), List.of());
            }
            Map<Long, T> rest = new TreeMap<>();
            before.forEach(entry -> rest.put(idOf.apply(entry), entry));
            List<T> put = new ArrayList<>();
            for (T entry : after) {
                if (!entry.equals(rest.remove(idOf.apply(entry)))) {
                    put.add(entry);
                }
            }
            return new Entries<>(List.copyOf(put), List.copyOf(rest.keySet()));
        }

        private static <T> Entries<T> some(List<T> all, int from, int count) {
            return new Entries<>(all.stream().skip(from).limit(count).toList(), List.of());
        }

        private static <T> Entries<T> decode(Decoder in, Function<Decoder, T> decodeEntry) {
            return new Entries<>(in.list(decodeEntry), in.list(Decoder::varint));
        }

        private void encode(Encoder out, BiConsumer<T, Encoder> encodeEntry) {
            out.list(put, encodeEntry).list(gone, (id, item) -> item.varint(id));
        }

        /** The result is in the order that the empty table gives it. */
        private List<T> applyTo(List<T> before, Function<T, Long> idOf, Map<Long, T> table) {
            if (put.isEmpty() && gone.isEmpty()) {
                return before;
            }
            Stream.concat(before.stream(), put.stream()).forEach(entry -> table.put(idOf.apply(entry), entry));
            gone.forEach(table::remove);
            return List.copyOf(table.values());
        }
    }

    public static MapDelta between(ClusterMap before, ClusterMap after) {
        return new MapDelta(
                after.store(),
                after.keyCheck(),
                before.epoch(),
                after.epoch(),
                Entries.between(before.nodes(), after.nodes(), MapDelta::idOf),
                Entries.between(before.disks(), after.disks(), MapDelta::idOf),
                Entries.between(before.groups(), after.groups(), MapDelta::idOf),
                Entries.between(before.successions(), after.successions(), MapDelta::idOf),
                Entries.between(before.tablets(), after.tablets(), MapDelta::idOf));
    }

    /** The whole of a map, for whoever has none that it could build on. */
    public static MapDelta whole(ClusterMap map) {
        return between(noMap(map.store()), map);
    }

    /**
     * The same in deltas of at most so many nodes, disks, groups and tablets each. Until the last the result has no
     * epoch, and they may be begun again.
     */
    public static List<MapDelta> wholeInPieces(ClusterMap map, int entries) {
        List<MapDelta> pieces = new ArrayList<>();
        int most = Math.max(
                Math.max(map.nodes().size(), map.disks().size()),
                Math.max(map.groups().size(), map.tablets().size()));
        for (int from = 0; from < most; from += entries) {
            boolean last = from + entries >= most;
            pieces.add(new MapDelta(
                    map.store(),
                    map.keyCheck(),
                    NO_MAP,
                    last ? map.epoch() : NO_MAP,
                    Entries.some(map.nodes(), from, entries),
                    Entries.some(map.disks(), from, entries),
                    Entries.some(map.groups(), from, entries),
                    new Entries<>(last ? map.successions() : List.of(), List.of()),
                    Entries.some(map.tablets(), from, entries)));
        }
        return pieces;
    }

    /** What a whole map applies to. */
    public static ClusterMap noMap(UUID store) {
        return new ClusterMap(store, Bytes.EMPTY, NO_MAP, List.of(), List.of(), List.of(), List.of(), List.of());
    }

    public static MapDelta decode(Decoder in) {
        in.version("a delta of the cluster map", VERSION);
        return new MapDelta(
                new UUID(in.u64(), in.u64()),
                in.bytes(),
                in.u64(),
                in.u64(),
                Entries.decode(in, NodeEntry::decode),
                Entries.decode(in, DiskEntry::decode),
                Entries.decode(in, GroupEntry::decode),
                Entries.decode(in, Succession::decode),
                Entries.decode(in, TabletEntry::decode));
    }

    public void encode(Encoder out) {
        out.u8(VERSION).u64(store.getMostSignificantBits()).u64(store.getLeastSignificantBits());
        out.bytes(keyCheck).u64(from).u64(to);
        nodes.encode(out, NodeEntry::encode);
        disks.encode(out, DiskEntry::encode);
        groups.encode(out, GroupEntry::encode);
        successions.encode(out, Succession::encode);
        tablets.encode(out, TabletEntry::encode);
    }

    public ClusterMap applyTo(ClusterMap map) {
        if (map.epoch() != from || !map.store().equals(store)) {
            throw new IllegalArgumentException("a delta for epoch %d of store %s does not apply to epoch %d of %s"
                    .formatted(from, store, map.epoch(), map.store()));
        }
        return new ClusterMap(
                store,
                keyCheck,
                to,
                nodes.applyTo(map.nodes(), MapDelta::idOf, new TreeMap<>()),
                disks.applyTo(map.disks(), MapDelta::idOf, new TreeMap<>()),
                groups.applyTo(map.groups(), MapDelta::idOf, new TreeMap<>()),
                successions.applyTo(map.successions(), MapDelta::idOf, new LinkedHashMap<>()),
                tablets.applyTo(map.tablets(), MapDelta::idOf, new TreeMap<>()));
    }

    private static long idOf(NodeEntry node) {
        return node.id().value();
    }

    private static long idOf(DiskEntry disk) {
        return ((long) disk.id().node() << Integer.SIZE) | disk.id().number();
    }

    private static long idOf(GroupEntry group) {
        return group.id().value();
    }

    private static long idOf(Succession link) {
        return link.from().value();
    }

    private static long idOf(TabletEntry tablet) {
        return tablet.id().value();
    }
}

package io.octavo.cluster.quorum;

import io.octavo.cluster.erasure.Species;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rules of a quorum by brute force: it lists every way in which a write could have been acknowledged. */
public final class Oracle {
    private static final Map<Species, List<Cells>> QUORUMS =
            Stream.of(Species.values()).collect(Collectors.toUnmodifiableMap(species -> species, Oracle::enumerate));

    private static final Map<Species, List<Integer>> WORST_LOSSES = new ConcurrentHashMap<>();

    private Oracle() {}

    public static List<Cells> quorums(Species species) {
        return QUORUMS.get(species);
    }

    public static boolean reachesQuorum(Species species, Cells held) {
        for (Cells quorum : quorums(species)) {
            if (held.hasAll(quorum)) {
                return true;
            }
        }
        return false;
    }

    /** Whether, without these positions, every blob that was acknowledged can be read and a new one can be written. */
    public static boolean survives(Species species, int out) {
        Cells lost = cellsAt(species, out);
        return quorums(species).stream().anyMatch(quorum -> quorum.minus(lost).equals(quorum))
                && quorums(species).stream()
                        .allMatch(quorum -> Integer.bitCount(quorum.minus(lost).parts()) >= species.dataParts());
    }

    /** The sets of positions that are survived, and would not be with any other. */
    public static List<Integer> worstLosses(Species species) {
        return WORST_LOSSES.computeIfAbsent(species, Oracle::findWorstLosses);
    }

    private static List<Integer> findWorstLosses(Species species) {
        List<Integer> all = IntStream.range(0, 1 << species.width())
                .filter(out -> survives(species, out))
                .boxed()
                .toList();
        return all.stream()
                .filter(out -> all.stream().noneMatch(more -> more > out && (more & out) == out))
                .toList();
    }

    static boolean mayHold(Species species, int position, int part) {
        return species == Species.MIRROR_3_DC ? position % 3 == part : position == part || position >= species.parts();
    }

    /** All that these positions may hold. */
    public static Cells cellsAt(Species species, int positions) {
        Cells cells = Cells.NONE;
        for (int position = 0; position < species.width(); position++) {
            for (int part = 0; part < species.parts(); part++) {
                boolean held = (positions >> position & 1) != 0 && mayHold(species, position, part);
                cells = held ? cells.with(position, part) : cells;
            }
        }
        return cells;
    }

    private static List<Cells> enumerate(Species species) {
        if (species == Species.MIRROR_3_DC) {
            return IntStream.range(0, 1 << 9)
                    .filter(positions -> Set.of("111", "220", "202", "022").contains(copiesByRealm(positions)))
                    .mapToObj(positions -> cellsAt(species, positions))
                    .toList();
        }
        List<Cells> quorums = new ArrayList<>();
        extend(species, 0, Cells.NONE, quorums);
        return quorums;
    }

    private static String copiesByRealm(int positions) {
        return IntStream.range(0, 3)
                .mapToObj(realm -> Integer.toString(Integer.bitCount(positions & (0b001_001_001 << realm))))
                .collect(Collectors.joining());
    }

    /** Leaves the part out, or gives it any disk that has none yet. */
    private static void extend(Species species, int part, Cells placed, List<Cells> quorums) {
        if (part == species.parts()) {
            if (Long.bitCount(placed.bits()) == species.quorum()) {
                quorums.add(placed);
            }
            return;
        }
        extend(species, part + 1, placed, quorums);
        for (int position = 0; position < species.width(); position++) {
            if (mayHold(species, position, part) && placed.partsAt(position) == 0) {
                extend(species, part + 1, placed.with(position, part), quorums);
            }
        }
    }
}

package io.octavo.cluster.quorum;

import io.octavo.cluster.erasure.Species;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rules of a quorum by brute force: it lists every way in which a write could have been acknowledged. */
public final class Oracle {
    private static final Map<Species, List<int[]>> QUORUMS =
            Stream.of(Species.values()).collect(Collectors.toUnmodifiableMap(species -> species, Oracle::enumerate));

    private Oracle() {}

    /** Each gives the position of every part, or -1 for a part that is left out. */
    public static List<int[]> quorums(Species species) {
        return QUORUMS.get(species);
    }

    public static boolean reachesQuorum(Species species, Cells held) {
        for (int[] positions : quorums(species)) {
            int part = 0;
            while (part < positions.length && (positions[part] < 0 || held.has(positions[part], part))) {
                part++;
            }
            if (part == positions.length) {
                return true;
            }
        }
        return false;
    }

    private static List<int[]> enumerate(Species species) {
        List<int[]> quorums = new ArrayList<>();
        extend(species, new int[0], quorums);
        return quorums;
    }

    private static void extend(Species species, int[] positions, List<int[]> quorums) {
        int part = positions.length;
        if (part == species.parts()) {
            int[] used =
                    Arrays.stream(positions).filter(position -> position >= 0).toArray();
            if (used.length == species.quorum()
                    && Arrays.stream(used).distinct().count() == used.length) {
                quorums.add(positions);
            }
            return;
        }
        for (int position = -1; position < species.width(); position++) {
            if (position < 0 || position == part || position >= species.parts()) {
                int[] longer = Arrays.copyOf(positions, part + 1);
                longer[part] = position;
                extend(species, longer, quorums);
            }
        }
    }
}

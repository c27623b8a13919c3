package io.octavo.s3tests.linearizability;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The states that a register may be in. Of two that differ only in which unanswered operations they have used up, the
 * one that has used a subset can do all that the other can, and only it is kept.
 */
final class Possibilities {
    /**
     * The sets are of indexes into the register's history.
     *
     * @param early the operations that have taken effect, and whose answer is yet to come
     * @param spent the operations that have taken effect, and that never get an answer
     */
    record State(long value, BigInteger early, BigInteger spent) {}

    private record Likeness(long value, BigInteger early) {}

    private final Map<Likeness, List<State>> states = new LinkedHashMap<>();

    /** Whether the state opens any possibility that was not there. */
    boolean add(State state) {
        List<State> alike = states.computeIfAbsent(new Likeness(state.value(), state.early()), _ -> new ArrayList<>());
        if (alike.stream().anyMatch(known -> spendsNoMore(known, state))) {
            return false;
        }
        alike.removeIf(known -> spendsNoMore(state, known));
        return alike.add(state);
    }

    List<State> all() {
        return states.values().stream().flatMap(List::stream).toList();
    }

    private static boolean spendsNoMore(State one, State other) {
        return one.spent().andNot(other.spent()).signum() == 0;
    }
}

package io.octavo.s3tests.linearizability;

import io.octavo.s3tests.linearizability.Possibilities.State;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Looks for an order of one key's operations. It passes over the answers in time, with every state that the register may
 * be in, and lets an operation take effect only when an answer forces the question. So the cost grows with how many
 * operations overlap, and only linearly with the length of the history.
 */
final class Register {
    /** Stands for every value that no operation looks for, since nothing can tell those apart. */
    private static final long UNSOUGHT = -1;

    private final List<Operation> operations;
    private final List<Effect> effects;
    private final Set<Integer> underWay = new LinkedHashSet<>();

    private Register(Collection<Operation> history) {
        operations = history.stream()
                .sorted(Comparator.comparingLong(Operation::beginNanos))
                .toList();
        Set<Long> sought = new HashSet<>(Set.of(Effect.ABSENT));
        operations.forEach(operation -> sought.add(operation.effect().expected()));
        effects = operations.stream()
                .map(operation -> blur(operation.effect(), sought))
                .toList();
    }

    /** The first operation whose answer no order explains, of a register that starts empty. */
    static Optional<Operation> firstImpossible(Collection<Operation> history) {
        return new Register(history).search();
    }

    private Optional<Operation> search() {
        List<Integer> answers = IntStream.range(0, operations.size())
                .filter(index -> operations.get(index).isAnswered())
                .boxed()
                .sorted(Comparator.comparingLong(index -> operations.get(index).endNanos()))
                .toList();
        List<State> states = List.of(new State(Effect.ABSENT, BigInteger.ZERO, BigInteger.ZERO));
        int begun = 0;
        for (int answered : answers) {
            long now = operations.get(answered).endNanos();
            while (begun < operations.size() && operations.get(begun).beginNanos() <= now) {
                underWay.add(begun++);
            }
            states = afterAnswer(states, answered);
            if (states.isEmpty()) {
                return Optional.of(operations.get(answered));
            }
            underWay.remove(answered);
        }
        return Optional.empty();
    }

    private List<State> afterAnswer(List<State> before, int answered) {
        Possibilities visited = new Possibilities();
        Possibilities after = new Possibilities();
        before.forEach(visited::add);
        Queue<State> unexplored = new ArrayDeque<>(before);
        while (!unexplored.isEmpty()) {
            State state = unexplored.remove();
            if (state.early().testBit(answered)) {
                after.add(new State(state.value(), state.early().clearBit(answered), state.spent()));
                continue;
            }
            for (State next : steps(state)) {
                if (visited.add(next)) {
                    unexplored.add(next);
                }
            }
        }
        return after.all();
    }

    private List<State> steps(State state) {
        List<State> steps = new ArrayList<>();
        Set<Effect> unansweredTried = new HashSet<>();
        for (int index : underWay) {
            Effect effect = effects.get(index);
            if (state.early().testBit(index) || state.spent().testBit(index) || !effect.fits(state.value())) {
                continue;
            }
            long value = effect.leaves(state.value());
            if (operations.get(index).isAnswered()) {
                State next = new State(value, state.early().setBit(index), state.spent());
                if (effect instanceof Effect.Read || effect instanceof Effect.Refusal) {
                    // It changes nothing, so no order is lost by taking it as soon as it fits.
                    return List.of(next);
                }
                steps.add(next);
            } else if (unansweredTried.add(effect)) {
                // Unanswered operations with one effect are interchangeable, so the oldest stands for them all.
                steps.add(new State(value, state.early(), state.spent().setBit(index)));
            }
        }
        return steps;
    }

    private static Effect blur(Effect effect, Set<Long> sought) {
        return switch (effect) {
            case Effect.Write(long value) when !sought.contains(value) -> new Effect.Write(UNSOUGHT);
            case Effect.Swap(long expected, long value)
            when !sought.contains(value) -> new Effect.Swap(expected, UNSOUGHT);
            default -> effect;
        };
    }
}

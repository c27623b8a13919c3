package io.octavo.cluster.multinode;

import io.octavo.cluster.simulation.Machine;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that was asked of one key, and whether some order explains the answers. No value but {@link #ABSENT} is written twice. */
final class Register {
    static final String ABSENT = "absent";

    /** A write in doubt may be needed to let another in doubt meet its condition, but no third. */
    private static final int DOUBTS_IN_A_ROW_MAX = 2;

    enum Outcome {
        IN_DOUBT,
        MADE,
        REFUSED,
        READ
    }

    /** A request. One that is in doubt never ends. */
    static final class Op {
        private final String node;
        private final long start;
        private final @Nullable String expected;
        private final String value;
        private long end = Long.MAX_VALUE;
        private Outcome outcome = Outcome.IN_DOUBT;

        private Op(String node, long start, @Nullable String expected, String value) {
            this.node = node;
            this.start = start;
            this.expected = expected;
            this.value = value;
        }

        private boolean fits(String state) {
            return outcome == Outcome.READ
                    ? value.equals(state)
                    : (expected == null || expected.equals(state)) != (outcome == Outcome.REFUSED);
        }

        @Override
        public String toString() {
            return "%.1f to %s ms on %s: %s %s%s"
                    .formatted(
                            start / 1e6,
                            end == Long.MAX_VALUE ? "?" : "%.1f".formatted(end / 1e6),
                            node,
                            outcome,
                            value,
                            expected == null ? "" : " if " + expected);
        }
    }

    private record Position(BitSet placed, String state, int doubts) {}

    private final String name;
    private final Machine world;
    private final List<Op> ops = new ArrayList<>();
    private String lastRead = ABSENT;

    Register(String name, Machine world) {
        this.name = name;
        this.world = world;
    }

    String lastRead() {
        return lastRead;
    }

    /** With an expected value, the write is conditional. */
    Op beginWrite(String node, @Nullable String expected, String value) {
        Op op = new Op(node, world.now(), expected, value);
        ops.add(op);
        return op;
    }

    void end(Op op, Outcome outcome) {
        op.end = world.now();
        op.outcome = outcome;
    }

    /** Reports at once a value that no write explains, or that had been replaced for certain before the read began. */
    void read(String node, long start, String value) {
        Op read = new Op(node, start, null, value);
        end(read, Outcome.READ);
        ops.add(read);
        lastRead = value;
        List<Op> sources = writesOf(value).toList();
        if (!sources.isEmpty() && sources.stream().allMatch(write -> write.outcome == Outcome.REFUSED)) {
            report("a refused change was made");
        }
        long madeBy = sources.stream().mapToLong(write -> write.end).max().orElse(-1);
        if (ops.stream().anyMatch(op -> op.outcome == Outcome.MADE && op.start > madeBy && op.end < start)) {
            report("a read is stale");
        }
    }

    /** Compares the writes with all the versions that the key has. */
    void checkVersions(List<String> versions) {
        for (Op op : ops) {
            int times = Collections.frequency(versions, op.value);
            if (op.outcome == Outcome.READ || op.value.equals(ABSENT)) {
                continue;
            }
            if (times > 1) {
                report("a change was made twice");
            } else if (times == 0 && op.outcome == Outcome.MADE) {
                report("an acknowledged change is lost");
            } else if (times == 1 && op.outcome == Outcome.REFUSED) {
                report("a refused change was made");
            }
        }
    }

    boolean isLinearizable() {
        return canFinish(new Position(new BitSet(), ABSENT, 0), new HashSet<>());
    }

    void report(String finding) {
        String story = ops.stream()
                .sorted(Comparator.comparingLong(op -> op.start))
                .map(Op::toString)
                .collect(Collectors.joining("\n"));
        world.chronicle.report(finding + ": " + name + "\n" + story, null);
    }

    private Stream<Op> writesOf(String value) {
        return ops.stream().filter(op -> op.outcome != Outcome.READ && op.value.equals(value));
    }

    /** A search over the requests that may come next. A write in doubt is placed only where another request needs it. */
    private boolean canFinish(Position at, Set<Position> tried) {
        long firstEnd =
                unplaced(at).mapToLong(index -> ops.get(index).end).min().orElse(Long.MAX_VALUE);
        if (firstEnd == Long.MAX_VALUE) {
            return true;
        }
        if (!tried.add(at)) {
            return false;
        }
        List<Integer> next = unplaced(at)
                .filter(index -> ops.get(index).start <= firstEnd)
                .boxed()
                .toList();
        List<Integer> fitting =
                next.stream().filter(index -> ops.get(index).fits(at.state)).toList();
        for (int index : fitting) {
            if (ops.get(index).outcome == Outcome.READ || ops.get(index).outcome == Outcome.REFUSED) {
                return canFinish(after(at, index, at.state, 0), tried);
            }
        }
        for (int index : fitting) {
            Op write = ops.get(index);
            if (write.outcome == Outcome.MADE
                    ? canFinish(after(at, index, write.value, 0), tried)
                    : at.doubts < DOUBTS_IN_A_ROW_MAX
                            && next.stream()
                                    .map(ops::get)
                                    .anyMatch(other -> !other.fits(at.state) && other.fits(write.value))
                            && canFinish(after(at, index, write.value, at.doubts + 1), tried)) {
                return true;
            }
        }
        return false;
    }

    private IntStream unplaced(Position at) {
        return IntStream.range(0, ops.size()).filter(index -> !at.placed.get(index));
    }

    private static Position after(Position at, int index, String state, int doubts) {
        BitSet placed = (BitSet) at.placed.clone();
        placed.set(index);
        return new Position(placed, state, doubts);
    }
}

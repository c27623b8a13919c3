package io.octavo.s3tests.linearizability;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The few keys that clients contend for. Each lies in a lane of its own, and is retired for the next of that lane once
 * it has had many requests or a few unanswered writes, which the checker must keep open for ever.
 */
final class Keys {
    private static final int REQUESTS_MAX = 300;
    private static final int UNANSWERED_MAX = 6;

    /** A key, and the use that it has had. */
    static final class Key {
        private final int lane;
        private final int turn;
        private final AtomicInteger requests = new AtomicInteger();
        private final AtomicInteger unanswered = new AtomicInteger();

        private Key(int lane, int turn) {
            this.lane = lane;
            this.turn = turn;
        }

        String name() {
            return before(0);
        }

        /** The name of an earlier key of the lane, or else one that is just before the lane. */
        String before(int turns) {
            return turns > turn ? "%02d/".formatted(lane) : "%02d/%05d".formatted(lane, turn - turns);
        }

        void countUnansweredWrite() {
            unanswered.incrementAndGet();
        }
    }

    private final Key[] current;

    Keys(int lanes) {
        current = IntStream.range(0, lanes).mapToObj(lane -> new Key(lane, 0)).toArray(Key[]::new);
    }

    synchronized Key pick(RandomGenerator random) {
        int lane = random.nextInt(current.length);
        Key key = current[lane];
        if (key.requests.incrementAndGet() >= REQUESTS_MAX || key.unanswered.get() >= UNANSWERED_MAX) {
            current[lane] = new Key(lane, key.turn + 1);
        }
        return current[lane];
    }
}

package io.octavo.cluster.erasure;

import java.util.List;
import java.util.stream.IntStream;

/**
 * How two lost rows X and Y follow from the others and Q. The data parts and P are five rows that add up to zero, and Q
 * weighs them 1, 2, 4, 8 and 0. So Y is X plus the three that are left. If x and y are the weights of X and Y, then {@code
 * (x + y) X} is Q plus each of the three times its own weight plus y.
 *
 * @param rows the three that are left
 * @param factors what they, and then Q, are multiplied by to add up to X
 */
record Solution(List<Integer> rows, List<Multiplier> factors) {
    static final int P = 4;
    static final int Q = 5;

    static Solution of(int lostX, int lostY) {
        List<Integer> rows = IntStream.rangeClosed(0, P)
                .filter(row -> row != lostX && row != lostY)
                .boxed()
                .toList();
        int divider = Galois.inverse(weight(lostX) ^ weight(lostY));
        IntStream weights = rows.stream().mapToInt(row -> weight(row) ^ weight(lostY));
        return new Solution(
                rows,
                IntStream.concat(weights, IntStream.of(1))
                        .mapToObj(weight -> new Multiplier(Galois.multiply(weight, divider)))
                        .toList());
    }

    private static int weight(int row) {
        return row == P ? 0 : 1 << row;
    }
}

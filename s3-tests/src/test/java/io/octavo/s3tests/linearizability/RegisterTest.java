package io.octavo.s3tests.linearizability;

import static io.octavo.s3tests.linearizability.Effect.ABSENT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RegisterTest {
    @Test
    void agreesWithTryingEveryOrder() {
        int trials = 20_000;
        int accepted = 0;
        for (int seed = 0; seed < trials; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            List<Operation> history = simulate(random, random.nextInt(2, 10), 4, 0.3);
            int changed = random.nextInt(history.size());
            long other = random.nextInt(history.size());
            Effect wrong = random.nextBoolean() ? new Effect.Read(other) : new Effect.Refusal(other);
            history.set(changed, history.get(changed).with(wrong));

            boolean possible = someOrderFits(history, ABSENT);
            assertThat(Register.firstImpossible(history).isEmpty())
                    .as("seed %d: %s", seed, history)
                    .isEqualTo(possible);
            accepted += possible ? 1 : 0;
        }
        assertThat(accepted).isBetween(trials / 5, trials * 4 / 5);
    }

    /** Far more operations, and more unanswered ones, than a key gets before it is retired. */
    @Test
    void acceptsLongHistoriesOfARealRegister() {
        for (int seed = 0; seed < 10; seed++) {
            List<Operation> history = simulate(new SplittableRandom(seed), 2000, 6, 0.01);
            assertThat(Register.firstImpossible(history)).as("seed %d", seed).isEmpty();
        }
    }

    /** Operation n takes effect at time n, unless it is unanswered and lost. */
    private static List<Operation> simulate(SplittableRandom random, int count, int spread, double unansweredShare) {
        List<Operation> history = new ArrayList<>();
        long held = ABSENT;
        for (long now = 1; now <= count; now++) {
            long guess = random.nextBoolean() ? held : random.nextLong(now);
            Effect effect = switch (random.nextInt(5)) {
                case 0 -> new Effect.Write(now);
                case 1 -> new Effect.Write(ABSENT);
                case 2, 3 -> new Effect.Swap(guess, now);
                default -> new Effect.Read(held);
            };
            boolean answered = random.nextDouble() >= unansweredShare;
            if (answered && !effect.fits(held)) {
                effect = held == ABSENT ? new Effect.Read(ABSENT) : new Effect.Refusal(guess);
            }
            if (effect.fits(held) && (answered || random.nextBoolean())) {
                held = effect.leaves(held);
            }
            long end = answered ? now + random.nextInt(spread) : Operation.NEVER;
            history.add(new Operation("client" + now, effect, now - random.nextInt(spread), end));
        }
        return history;
    }

    private static boolean someOrderFits(List<Operation> left, long held) {
        return left.stream().noneMatch(Operation::isAnswered)
                || left.stream()
                        .filter(next -> next.effect().fits(held))
                        .filter(next -> left.stream().noneMatch(other -> other.endNanos() < next.beginNanos()))
                        .anyMatch(next -> someOrderFits(
                                left.stream()
                                        .filter(other -> !other.equals(next))
                                        .toList(),
                                next.effect().leaves(held)));
    }
}

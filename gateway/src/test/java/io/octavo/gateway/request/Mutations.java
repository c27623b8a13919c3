package io.octavo.gateway.request;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.error.S3Exception;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Seeded damage to raw text. */
public final class Mutations {
    private static final int ROUNDS = 3000;
    private static final List<String> TOKENS = List.of(
            "\r\n",
            "\n",
            "%",
            "%FF",
            "%0A",
            "/",
            ";",
            ",",
            "=",
            "&",
            ":",
            "\"",
            "\\",
            "-",
            "--",
            " ",
            "0",
            "ffffffffffffffff",
            "99999999999999999999",
            "[",
            "]",
            "{",
            "}",
            "$",
            "null",
            "1e999",
            "\0");

    private Mutations() {}

    /** Runs an attempt with many seeds. It may return or be refused, and at least one seed must be refused. */
    public static void survive(Consumer<Random> attempt) {
        int refused = 0;
        for (int seed = 0; seed < ROUNDS; seed++) {
            try {
                attempt.accept(new Random(new SplittableRandom(seed).nextLong()));
            } catch (S3Exception refusal) {
                assertThat(refusal.error().status()).as("seed %d", seed).isBetween(400, 499);
                refused++;
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
        assertThat(refused).isPositive();
    }

    public static String mutate(String raw, Random random) {
        StringBuilder text = new StringBuilder(raw);
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            int from = random.nextInt(text.length() + 1);
            int to = Math.min(text.length(), from + 1 + random.nextInt(random.nextBoolean() ? 2 : 60));
            switch (random.nextInt(6)) {
                case 0 -> text.delete(from, to);
                case 1 -> text.setLength(from);
                case 2 -> text.insert(from, text.substring(from, to));
                case 3 -> text.replace(from, from + 1, String.valueOf((char) random.nextInt(256)));
                case 4 -> text.replace(from, to, TOKENS.get(random.nextInt(TOKENS.size())));
                default -> text.insert(from, TOKENS.get(random.nextInt(TOKENS.size())));
            }
        }
        return text.toString();
    }

    /** Damages the target or one header. */
    public static Wire mutateHead(Wire wire, Random random) {
        List<String> names = List.copyOf(new TreeSet<>(wire.headers().keySet()));
        if (random.nextInt(3) == 0) {
            return wire.withTarget(mutate(wire.target(), random));
        }
        String name = names.get(random.nextInt(names.size()));
        return wire.with(name, mutate(wire.headers().get(name), random));
    }
}

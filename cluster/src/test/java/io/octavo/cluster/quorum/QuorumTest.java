package io.octavo.cluster.quorum;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class QuorumTest {
    @ParameterizedTest
    @EnumSource
    void acknowledgesExactlyWhatTheOracleDoesForEverySetOfSyncedParts(Species species) {
        long allowed = Cells.allowed(species).bits();
        long bits = 0;
        do {
            Cells stored = new Cells(bits);
            if (Quorum.isReached(species, stored) != Oracle.reachesQuorum(species, stored)) {
                throw new AssertionError("the oracle disagrees on " + Long.toOctalString(bits));
            }
            bits = (bits - allowed) & allowed;
        } while (bits != 0);
    }

    @ParameterizedTest
    @EnumSource
    void toleratesExactlyTheLossesThatLeaveEveryBlobReadableAndAQuorumToWriteTo(Species species) {
        for (int out = 0; out < 1 << species.width(); out++) {
            boolean writable = false;
            boolean readable = true;
            boolean outsidersFormAQuorum = false;
            for (int[] quorum : Oracle.quorums(species)) {
                int left = 0;
                for (int position : quorum) {
                    left += position >= 0 && (out & (1 << position)) == 0 ? 1 : 0;
                }
                writable |= left == species.quorum();
                readable &= left >= species.dataParts();
                outsidersFormAQuorum |= left == 0;
            }

            boolean tolerated = Quorum.tolerates(species, out);
            assertThat(tolerated)
                    .as("disks %s out", Integer.toBinaryString(out))
                    .isEqualTo(writable && readable);
            assertThat(tolerated && outsidersFormAQuorum)
                    .as("a fence that lets a writer through")
                    .isFalse();
        }
    }

    /** The 3^18 combinations of block-4-2 are covered up to the numbering of parts, which is drawn at random. */
    @ParameterizedTest
    @EnumSource
    void decidesTheTailAsTheOracleDoesForEveryCombinationOfAnswers(Species species) {
        Set<Quorum.Fate> seen = EnumSet.noneOf(Quorum.Fate.class);
        SplittableRandom random = new SplittableRandom(1);
        boolean inOrder = species == Species.BLOCK_4_2;

        combine(
                species,
                new int[species.parts()],
                0,
                inOrder,
                answers -> seen.add(check(species, inOrder ? shuffled(answers, random) : answers)));

        assertThat(seen).containsExactlyInAnyOrder(Quorum.Fate.values());
    }

    @Test
    @Tag("long")
    void decidesTheTailAsTheOracleDoesForEveryNumberingOfParts() {
        Set<Quorum.Fate> seen = EnumSet.noneOf(Quorum.Fate.class);

        combine(Species.BLOCK_4_2, new int[6], 0, false, answers -> seen.add(check(Species.BLOCK_4_2, answers)));

        assertThat(seen).containsExactlyInAnyOrder(Quorum.Fate.values());
    }

    /** A part's answers are the digits of a number in base three: one for its home, then one for each handoff. */
    private static void combine(Species species, int[] answers, int part, boolean inOrder, Consumer<int[]> action) {
        if (part == answers.length) {
            action.accept(answers);
            return;
        }
        int choices = Math.powExact(3, 1 + species.width() - species.parts());
        for (answers[part] = inOrder && part > 0 ? answers[part - 1] : 0; answers[part] < choices; answers[part]++) {
            combine(species, answers, part + 1, inOrder, action);
        }
    }

    private static Quorum.Fate check(Species species, int[] answers) {
        Cells present = Cells.NONE;
        Cells neverHad = Cells.NONE;
        Cells possible = Cells.NONE;
        int readable = 0;
        for (int part = 0; part < answers.length; part++) {
            boolean found = false;
            int digits = answers[part];
            for (int position = part; position < species.width(); position = Math.max(position + 1, species.parts())) {
                found |= digits % 3 == 0;
                present = digits % 3 == 0 ? present.with(position, part) : present;
                neverHad = digits % 3 == 1 ? neverHad.with(position, part) : neverHad;
                possible = digits % 3 != 1 ? possible.with(position, part) : possible;
                digits /= 3;
            }
            readable += found ? 1 : 0;
        }
        Quorum.Fate expected = readable >= species.dataParts()
                ? Quorum.Fate.KEEP
                : Oracle.reachesQuorum(species, possible) ? Quorum.Fate.WAIT : Quorum.Fate.DROP;
        if (Quorum.fate(species, present, neverHad) != expected) {
            throw new AssertionError("the oracle says " + expected + " for " + Arrays.toString(answers));
        }
        return expected;
    }

    private static int[] shuffled(int[] values, SplittableRandom random) {
        int[] result = new int[values.length];
        for (int i = 0; i < values.length; i++) {
            int other = random.nextInt(i + 1);
            result[i] = result[other];
            result[other] = values[i];
        }
        return result;
    }
}

package io.octavo.cluster.quorum;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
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

        for (int first = 0; first < species.width(); first++) {
            Subgroup subgroup = new Subgroup(first, species.realms(), species.width() / species.realms());
            for (int out = 0; out < 1 << species.width(); out++) {
                int members = 0;
                for (int position = 0; position < species.width(); position++) {
                    members |= (out >> position & 1) << subgroup.member(position);
                    assertThat(subgroup.position(subgroup.member(position))).isEqualTo(position);
                }
                boolean tolerated = Quorum.tolerates(species, members);
                boolean hides = Oracle.reachesQuorum(species, Oracle.cellsAt(species, out));
                String context = "disks %s out".formatted(Integer.toBinaryString(members));
                assertThat(tolerated).as(context).isEqualTo(Oracle.survives(species, out));
                assertThat(Quorum.couldHideQuorum(species, members)).as(context).isEqualTo(hides);
                assertThat(tolerated && hides)
                        .as("a fence that lets a writer through")
                        .isFalse();
            }
        }
    }

    @Test
    void aMajorityOfThreeRealmsIsNotEnoughForAFence() {
        assertThat(Quorum.tolerates(Species.MIRROR_3_DC, 0b111_100_000)).isTrue();
        assertThat(Quorum.tolerates(Species.MIRROR_3_DC, 0b110_110_000)).isFalse();
        assertThat(Quorum.tolerates(Species.MIRROR_3_DC, 0b100_100_100)).isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"BLOCK_2_1", "MIRROR_3", "MIRROR_3_DC", "NONE"})
    void knowsWhatEverySetOfPartsLacksAndWhatItCanSpare(Species species) {
        for (Cells stored : subsets(Cells.allowed(species))) {
            int lacking = Oracle.quorums(species).stream()
                    .mapToInt(quorum -> Long.bitCount(quorum.minus(stored).bits()))
                    .min()
                    .orElseThrow();
            Cells surplus = Quorum.surplus(species, stored);
            Cells kept = stored.minus(surplus);

            assertThat(Quorum.shortfall(species, stored)).isEqualTo(lacking);
            assertThat(Oracle.reachesQuorum(species, kept)).isEqualTo(lacking == 0);
            assertThat(kept.parts()).isEqualTo(stored.parts());
            assertThat(kept.equals(Cells.homes(species))).isEqualTo(stored.hasAll(Cells.homes(species)));
        }
    }

    @Test
    void plansAQuorumOverRealmsWheneverTheDisksThatAreLeftCanFormOne() {
        Species species = Species.MIRROR_3_DC;
        for (Cells usable : subsets(Cells.allowed(species))) {
            Cells plan = WritePlan.cheapest(
                            species, (position, part) -> usable.has(position, part) ? 1 : WritePlan.UNPLACED)
                    .cells();

            assertThat(usable.hasAll(plan)).isTrue();
            assertThat(Oracle.quorums(species).contains(plan)).isEqualTo(Oracle.reachesQuorum(species, usable));
            assertThat(Long.bitCount(plan.bits()) == 3).isEqualTo(usable.parts() == 0b111);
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

    private static List<Cells> subsets(Cells all) {
        return LongStream.iterate(0, bits -> (bits - all.bits()) & all.bits())
                .limit(1L << Long.bitCount(all.bits()))
                .mapToObj(Cells::new)
                .toList();
    }

    /** A part's answers are the digits of a number in base three: one for its home, then one for each handoff. */
    private static void combine(Species species, int[] answers, int part, boolean inOrder, Consumer<int[]> action) {
        if (part == answers.length) {
            action.accept(answers);
            return;
        }
        int choices = Math.powExact(3, 1 + (species.width() - species.parts()) / species.realms());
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
            for (int position = part; position < species.width(); position++) {
                if (!Oracle.mayHold(species, position, part)) {
                    continue;
                }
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

package io.octavo.cluster.simulation;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * What stays the same through a run.
 *
 * @param disks how many the store is made with
 * @param tablets how many {@link Clients} use
 * @param splits whether a {@link Customer} uses the catalog instead
 */
record Setup(
        Species species,
        int disks,
        int tablets,
        boolean splits,
        boolean encrypted,
        Duration deadAfter,
        Sabotage sabotage) {
    static Setup of(Species species, int disks) {
        return new Setup(species, disks, 1, false, false, Duration.ofMinutes(5), Sabotage.NONE);
    }

    /** Any ten seeds in a row have every species, with and without encryption. Under a negative seed, tablets split. */
    static Setup ofSeed(long seed, Sabotage sabotage) {
        RandomGenerator random = new SplittableRandom(seed);
        Species species = List.of(Species.values()).get(Math.floorMod(seed, Species.values().length));
        return new Setup(
                species,
                species.width() + (random.nextInt(3) == 0 ? 1 : 0),
                random.nextInt(4) == 0 ? 2 : 1,
                seed < 0,
                seed % 2 != 0,
                Duration.ofSeconds(random.nextInt(2, 8)),
                sabotage);
    }

    List<TabletId> tabletIds() {
        return IntStream.rangeClosed(1, tablets).mapToObj(TabletId::new).toList();
    }
}

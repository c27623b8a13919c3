package io.octavo.cluster.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs a range of seeds outside JUnit and goes on after failures: {@code Seeds FIRST COUNT [SABOTAGE]}. */
public final class Seeds {
    private Seeds() {}

    public static void main(String[] arguments) {
        long first = Long.parseLong(arguments[0]);
        long count = Long.parseLong(arguments[1]);
        Sabotage sabotage = arguments.length > 2 ? Sabotage.valueOf(arguments[2]) : Sabotage.NONE;
        int failures = 0;
        long fingerprint = 0;
        for (long seed = first; seed < first + count; seed++) {
            try {
                fingerprint = 31 * fingerprint + run(seed, sabotage);
            } catch (Chronicle.Violation violation) {
                failures++;
                System.out.println("seed " + seed + ": "
                        + violation.finding.lines().findFirst().orElseThrow());
                if (count == 1) {
                    violation.printStackTrace(System.out);
                }
            }
            if ((seed - first + 1) % 500 == 0) {
                System.out.println("up to seed " + seed + ": " + failures + " failed");
            }
        }
        System.out.printf(
                "%d of %d seeds failed; the fingerprint of the others is %016x%n", failures, count, fingerprint);
        System.exit(failures == 0 ? 0 : 1);
    }

    static long run(long seed, Sabotage sabotage) {
        return Simulation.run(seed, sabotage, newStateFolder());
    }

    /** Checkpoints pass through real files, in memory if the machine offers that. */
    public static Path newStateFolder() {
        Path memory = Path.of("/dev/shm");
        try {
            return Files.isWritable(memory)
                    ? Files.createTempDirectory(memory, "octavo-simulation")
                    : Files.createTempDirectory("octavo-simulation");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

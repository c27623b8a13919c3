package io.octavo.cluster.tablet;

import java.time.Duration;

/**
 * When a tablet makes a checkpoint: as soon as the journal has grown by so many bytes or steps, which bounds the time of
 * a boot, and otherwise at an interval if it has changed at all, which gives the journal's space back.
 */
public record CheckpointPolicy(long journalBytes, int journalSteps, Duration interval) {
    public static final CheckpointPolicy DEFAULT = new CheckpointPolicy(128L << 20, 8192, Duration.ofSeconds(20));
}

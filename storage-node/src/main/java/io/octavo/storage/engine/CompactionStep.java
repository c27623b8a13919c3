package io.octavo.storage.engine;

/**
 * What one step of compacting segments did.
 *
 * @param bytes how much of a segment it has put behind it, live or not
 */
public record CompactionStep(Outcome outcome, long bytes) {
    public static final CompactionStep IDLE = new CompactionStep(Outcome.NOTHING_TO_DO, 0);

    /** While a segment is under way, some of it takes up space twice. */
    public enum Outcome {
        NOTHING_TO_DO,
        UNDER_WAY,
        FINISHED_SEGMENT
    }
}

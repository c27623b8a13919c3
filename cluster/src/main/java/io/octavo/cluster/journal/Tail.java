package io.octavo.cluster.journal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Position;
import java.util.concurrent.CompletableFuture;

/**
 * Finds the last entry to keep. It walks down from the last trace of a generation until it meets steps that are known to
 * have been acknowledged; the history ends before the lowest step above those that never reached quorum. A generation
 * whose seal never reached quorum wrote nothing else, and is passed over.
 */
final class Tail {
    private final Traces traces;
    private final int generation;
    private int acknowledgedStep;
    private int lastKeptStep;
    private int step;

    private Tail(Traces traces, Position lastTrace) {
        this.traces = traces;
        generation = lastTrace.generation();
        step = lastTrace.step();
        lastKeptStep = step;
        // A writer waits for its seal before step 1, and for step n before step n + PIPELINE_STEPS_MAX.
        acknowledgedStep = step == 0 ? -1 : Math.max(0, step - JournalWriter.PIPELINE_STEPS_MAX);
    }

    /** The end of the history before a generation, or {@link Position#FIRST} if there is no history. */
    static CompletableFuture<Position> find(Traces traces, int generation) {
        Position lastTrace = traces.lastBefore(generation);
        if (lastTrace == null) {
            return completedFuture(Position.FIRST);
        }
        Tail tail = new Tail(traces, lastTrace);
        return Futures.repeat(tail::decideStep)
                .thenCompose(_ -> tail.lastKeptStep < 0
                        ? find(traces, tail.generation)
                        : completedFuture(new Position(tail.generation, tail.lastKeptStep)));
    }

    private CompletableFuture<Boolean> decideStep() {
        return traces.recover(new Position(generation, step)).thenApply(entry -> {
            if (entry.isEmpty()) {
                lastKeptStep = step - 1;
            } else if (step > 0) {
                acknowledgedStep =
                        Math.max(acknowledgedStep, entry.get().confirmed().step());
            }
            step--;
            return step > acknowledgedStep;
        });
    }
}

package io.octavo.cluster.node;

import static io.octavo.cluster.wire.Format.Nothing.NOTHING;

import io.octavo.cluster.background.Activity;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.upkeep.Scrub;
import io.octavo.cluster.wire.GoldenCalls;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatusFormatTest {
    @Test
    void readsAndWritesTheCallsOfVersionOne() throws IOException {
        Activity work = new Activity("Healing", Progress.Unit.BYTES, 10, 300, Duration.ofSeconds(4), "is held up");
        GoldenCalls calls = new GoldenCalls();

        calls.add(
                StatusBoard.DETAILS,
                NOTHING,
                new Details(1, new Scrub.Status(true, 500, 2, List.of(Path.of("/d"))), List.of(work)));
        calls.add(StatusBoard.SCRUB, NOTHING, NOTHING);

        calls.assertAreThoseOf("status-calls-1.txt");
    }
}

package io.octavo.s3tests.upkeep;

import static io.octavo.s3tests.upkeep.Parallel.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.Writers;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A lone node whose tablets split under its clients. */
@Tag("long")
class LoneSplitsTest {
    private static final int OBJECTS = 300;

    @TempDir
    Path folder;

    @Test
    void clientsNoticeNoSplitAndACrashLosesNothing() throws IOException {
        Store store = Store.create(folder, 4);
        byte[] large = Content.random(1, 1 << 20);
        Writers writers;
        try (Server server = Server.start(store.serve().arguments("--split-size", "16KiB"));
                Writers running = new Writers(server, "busy", 1, 2, Duration.ofMillis(50))) {
            TestBucket bucket = TestBucket.create(server.s3(), "spread");
            bucket.put("zenith", large);
            inParallel(IntStream.range(0, OBJECTS), index -> bucket.put("key" + index, Content.random(index, 100)));
            server.await(status -> status.json().get("tablets").size() >= 4);
            bucket.copy("zenith", "abyss", _ -> {});
            bucket.delete("zenith");
            running.awaitChanges(5);
            writers = running;
        }
        store.lose(2);

        try (Server server = Server.start(store.serve().arguments("--split-size", "16KiB"))) {
            TestBucket bucket = new TestBucket(server.s3(), "spread");
            writers.assertNothingLost(server);
            assertThat(bucket.keys()).hasSize(OBJECTS + 1).isSorted();
            inParallel(
                    IntStream.range(0, OBJECTS),
                    index -> bucket.assertHolds("key" + index, Content.random(index, 100)));
            bucket.assertHolds("abyss", large);
            server.awaitHealthy();
        }
    }
}

package io.octavo.s3tests.upkeep;

import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Outcome;
import io.octavo.s3tests.harness.Sample;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScrubTest {
    @TempDir
    Path folder;

    @Test
    void aBadBlockThatAReadMeetsHasItsWholeDiskRepairedUnasked() throws IOException {
        Store store = Store.create(folder, 4);
        Sample sample = Sample.write(store);
        try (Server server = store.start()) {
            Damage.rot(store.disk(1), 5000, 100_000);
            sample.assertWhole(server);
            server.awaitHealthy();
            server.kill();
        }

        store.lose(2);
        try (Server server = store.start()) {
            sample.assertWhole(server);
        }
    }

    @Test
    void aPeriodicScrubFindsWhatNobodyReads() throws IOException {
        Store store = Store.create(folder, 3);
        Sample.write(store);
        try (Server server = Server.start(store.serve().arguments("--scrub-interval", "1s"))) {
            Damage.rot(store.disk(0), 2 * MIB, 100 * MIB);

            server.await(status -> status.json().at("/scrub/damagedBlobs").asInt() > 0);
            server.awaitHealthy();
        }
    }

    @Test
    @Tag("long")
    void namesWhatCannotBeReadWhileADiskIsOutAndRepairsItWhenThatReturns() throws IOException {
        Store store = Store.create(folder, 4);
        try (Server server = store.start()) {
            TestBucket bucket = TestBucket.create(server.s3(), "many");
            IntStream.range(0, 30).forEach(index -> bucket.put("" + index, Content.random(index, 400_000)));
        }

        try (Server server = store.withDisks(store.disks().subList(0, 3)).start()) {
            Damage.rot(store.disk(0), MIB / 2, 100_000);
            Outcome scrub = server.octavo("scrub");

            assertThat(scrub.exitCode()).isEqualTo(1);
            assertThat(scrub.stdout()).contains("  many/", store.disk(3) + " is out of service");
        }

        try (Server server = store.start()) {
            server.awaitHealthy();
            TestBucket bucket = new TestBucket(server.s3(), "many");
            IntStream.range(0, 30).forEach(index -> bucket.assertHolds("" + index, Content.random(index, 400_000)));
        }
    }

    @Test
    void namesTheObjectsThatCannotBeRepairedUntilTheyAreDeleted() throws IOException {
        Store store = Store.create(folder, 1);
        try (Server server = store.start()) {
            TestBucket bucket = TestBucket.create(server.s3(), "only-copy");
            bucket.put("spared", Content.random(1, MIB));
            bucket.put("harmed <&>\n.bin", Content.random(2, 3 * MIB));
            Damage.rot(store.disk(0), 3 * MIB, 100 * MIB);

            Outcome scrub = server.octavo("scrub");

            assertThat(scrub.exitCode()).isEqualTo(1);
            assertThat(scrub.stdout()).contains("only-copy/harmed <&>\\n.bin").doesNotContain("spared");
            server.kill();
        }

        try (Server server = store.start()) {
            assertThat(server.report().health()).isEqualTo("degraded");
            assertThat(server.octavo("scrub", "--report", "--json").stdout())
                    .contains("\"key\" : \"harmed <&>\\n.bin\"");
            TestBucket bucket = new TestBucket(server.s3(), "only-copy");
            bucket.assertHolds("spared", Content.random(1, MIB));

            bucket.delete("harmed <&>\n.bin");
            server.awaitHealthy();
        }
    }
}

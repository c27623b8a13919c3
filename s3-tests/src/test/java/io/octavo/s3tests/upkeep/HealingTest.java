package io.octavo.s3tests.upkeep;

import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Sample;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Status;
import io.octavo.s3tests.harness.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each loss follows at once on a report of "healthy", so a report that came too early loses data here. */
class HealingTest {
    @TempDir
    Path folder;

    @Test
    void survivesLossAfterLossOfTwoDisksWhenItHealsInBetween() throws IOException {
        Store store = Store.create(folder, 8);
        List<Sample> samples = new ArrayList<>();
        try (Server server = store.start()) {
            samples.add(Sample.write(server, "first"));
            Folders.empty(store.disk(0));
            Folders.empty(store.disk(5));
            assertThat(server.report().health()).isEqualTo("degraded");
            samples.add(Sample.write(server, "while-degraded"));
            server.awaitHealthy();
            server.kill();
        }

        store.lose(1, 2);
        Files.delete(store.disk(2));
        try (Server server = store.start()) {
            server.awaitHealthy();

            Damage.rot(store.disk(3), 5000, 30_000);
            Damage.rot(store.disk(4), 5000, 30_000);
            samples.forEach(sample -> sample.assertWhole(server));
            assertThat(server.octavo("scrub").output()).contains("Nothing is lost");
            server.awaitHealthy();
            server.kill();
        }

        store.lose(6, 7);
        try (Server server = store.start()) {
            samples.forEach(sample -> sample.assertWhole(server));
        }
    }

    @Test
    @Tag("long")
    void aSpareTakesThePlaceOfADiskThatStaysDead() throws IOException {
        Store store = Store.create(folder, 5);
        Sample sample = Sample.write(store);
        Store survivors = store.withDisks(store.disks().subList(1, 5));

        try (Server server = Server.start(survivors.serve().arguments("--dead-after", "1s"))) {
            Status healed = server.awaitHealthy();
            assertThat(healed.stateOf(store.disk(0))).isEqualTo("out-of-service");
            assertThat(healed.disk(store.disk(0)).get("slots").asInt()).isZero();
            server.kill();
        }

        store.lose(1);
        try (Server server = survivors.start()) {
            sample.assertWhole(server);
        }
    }

    @Test
    void partsThatWentToHandoffsComeHomeWhenTheirDiskReturns() throws IOException {
        Store store = Store.create(folder, 4);
        Sample.write(store);
        Sample missed;
        try (Server server = store.withDisks(store.disks().subList(0, 3)).start()) {
            missed = Sample.write(server, "missed");
            server.kill();
        }
        long before = Folders.size(store.disk(3)) - Files.size(store.disk(3).resolve("ballast"));

        try (Server server = store.start()) {
            assertThat(server.awaitHealthy()
                            .disk(store.disk(3))
                            .get("usedBytes")
                            .asLong())
                    .isGreaterThan(before + 2 * MIB);
            missed.assertWhole(server);
        }
    }
}

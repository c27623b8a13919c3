package io.octavo.s3tests.commands;

import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HealthTest {
    @TempDir
    Path folder;

    @Test
    void aWholeStoreIsHealthyAndOneThatLostADiskIsDegraded() throws IOException {
        Store store = Store.create(folder, 8);
        try (Server server = store.start()) {
            TestBucket.create(server.s3(), "health").put("key", Content.random(1, 9 * MIB));

            assertLiveAndReady(server);
            assertThat(server.octavo("status", "--json").output()).containsPattern("\"health\" *: *\"healthy\"");
            assertThat(server.octavo("status").output()).contains("healthy", "block-4-2");
            assertThat(server.stop().output() + server.log()).doesNotContain(Store.ROOT_KEY.secretAccessKey());
        }

        try (Server server = store.withDisks(store.disks().subList(1, 8)).start()) {
            assertLiveAndReady(server);
            assertThat(server.octavo("status", "--json").stdout()).containsPattern("\"health\" *: *\"degraded\"");
        }
    }

    private static void assertLiveAndReady(Server server) throws IOException {
        Endpoint admin = new Endpoint(server.admin(), Store.ROOT_KEY, Optional.empty());
        new RawRequest(admin, "GET", "/health/live").send().expect(200);
        new RawRequest(admin, "GET", "/health/ready").send().expect(200);
    }
}

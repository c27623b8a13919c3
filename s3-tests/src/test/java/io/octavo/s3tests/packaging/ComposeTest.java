package io.octavo.s3tests.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starts the services of the Compose file as processes. Free ports of localhost stand in for their host names. */
@Tag("long")
class ComposeTest {
    private static final Map<String, String> GIVEN = Map.of(
            "OCTAVO_ACCESS_KEY", Store.ROOT_KEY.accessKeyId(),
            "OCTAVO_SECRET_KEY", Store.ROOT_KEY.secretAccessKey(),
            "OCTAVO_CLUSTER_SECRET", "only-for-tests-0123456789abcdefghijklmnop");

    private final List<ChildProcess> processes = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stop() throws IOException {
        for (ChildProcess process : processes) {
            process.close();
        }
    }

    @Test
    void theFourServicesFormAClusterThatOutlivesOneAndShowsItInItsMetrics() throws IOException {
        JsonNode file = new YAMLMapper().readTree(filledIn(Files.readString(Path.of("../docs/compose.yaml"))));
        for (Map.Entry<String, JsonNode> service : file.path("services").properties()) {
            Command command = Command.octavo(Files.createDirectory(folder.resolve(service.getKey())))
                    .variable("OCTAVO_ADDRESS", "127.0.0.1:0")
                    .variable("OCTAVO_ADMIN_ADDRESS", "127.0.0.1:0");
            service.getValue().path("command").forEach(word -> command.arguments(word.asText()));
            // Jackson gives an alias as the name of its anchor.
            file.path("x-" + service.getValue().path("environment").asText())
                    .properties()
                    .forEach(setting -> command.variable(
                            setting.getKey(), setting.getValue().asText()));
            processes.add(command.start());
        }
        assertThat(processes).hasSize(4);

        try (Server first = Server.awaitReady(processes.get(0));
                Server second = Server.awaitReady(processes.get(1))) {
            awaitMetrics(first, "octavo_nodes{state=\"up\"} 4.0", "octavo_survivable_failures{of=\"nodes\"} 1.0");
            TestBucket.create(first.s3(), "composed").put("key", Content.random(1, Content.MIB));

            processes.get(3).sigkill();

            awaitMetrics(second, "octavo_nodes{state=\"down\"} 1.0", "octavo_health{state=\"degraded\"} 1.0");
            new TestBucket(second.s3(), "composed").assertHolds("key", Content.random(1, Content.MIB));
            assertThat(metrics(second))
                    .filteredOn(line -> line.startsWith("octavo_disk_up"))
                    .hasSize(2);
        }
    }

    private static String filledIn(String compose) throws IOException {
        String text = Pattern.compile("\\$\\{(\\w+):\\?[^}]*}")
                .matcher(compose)
                .replaceAll(variable -> GIVEN.get(variable.group(1)));
        List<ServerSocket> held = new ArrayList<>();
        for (int node = 1; node <= 4; node++) {
            held.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
            text = text.replace(
                    "node" + node + ":9002", "localhost:" + held.getLast().getLocalPort());
        }
        for (ServerSocket socket : held) {
            socket.close();
        }
        return text;
    }

    private static void awaitMetrics(Server server, String... lines) {
        await().atMost(ChildProcess.PATIENCE)
                .untilAsserted(() -> assertThat(metrics(server)).contains(lines));
    }

    private static List<String> metrics(Server server) throws IOException {
        try (InputStream text = server.admin().resolve("/metrics").toURL().openStream()) {
            return new String(text.readAllBytes(), UTF_8).lines().toList();
        }
    }
}

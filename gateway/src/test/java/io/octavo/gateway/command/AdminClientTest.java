package io.octavo.gateway.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.gateway.admin.AdminApi;
import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.AdminJson;
import io.octavo.gateway.admin.AdminRefusal;
import io.octavo.gateway.admin.AdminServer;
import io.octavo.gateway.admin.Gate;
import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.admin.TestErrands;
import io.octavo.gateway.auth.RequestSigner;
import io.octavo.gateway.auth.Signers;
import io.octavo.gateway.http.HttpListener;
import io.octavo.gateway.metrics.Metrics;
import io.octavo.gateway.remote.MockServer;
import io.octavo.storage.bytes.Bytes;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdminClientTest {
    private static final AccessKey ROOT = new AccessKey("ROOTKEY", "root-secret", UserId.ROOT);
    private static final AccessKey OTHER = new AccessKey("OTHERKEY", "other-secret", new UserId("other"));
    private static final AdminCall<Words, Words> SHOUT = new AdminCall<>("shout", Words.class, Words.class);

    private final Vertx vertx = Vertx.vertx();
    private final List<String> heard = new CopyOnWriteArrayList<>();
    private HttpListener listener;

    @TempDir
    Path folder;

    record Words(String text) {}

    @BeforeEach
    void listen() {
        String keyFile = RootCredentials.save(ROOT, folder).toString();
        AdminServer server =
                new AdminServer(() -> status("{\"store\":\"one\",\"keyFile\":\"" + keyFile + "\"}"), new Metrics());
        AccessKeys keys = Signers.keys();
        keys.put(ROOT);
        keys.put(OTHER);
        server.offer(new AdminApi(
                new Gate(keys, _ -> true, InstantSource.system(), new TestErrands().start(1)),
                server,
                List.of(SHOUT.to(words -> {
                    heard.add(words.text);
                    if (words.text.isEmpty()) {
                        throw new AdminRefusal(400, "There is nothing to shout");
                    }
                    return new Words(words.text + "!");
                }))));
        listener = server.listen(vertx, "127.0.0.1", 0, null);
    }

    @AfterEach
    void stop() {
        listener.close();
        vertx.close().await();
    }

    @Test
    void refusesAStatusWhoseFieldsMayMeanSomethingElse() throws IOException {
        try (MockServer later =
                new MockServer(exchange -> MockServer.answer(exchange, 200, Bytes.utf8("{\"version\":2}")))) {
            AdminClient client = new AdminClient(Map.of());
            client.address = AdminEndpoint.parse(later.uri("/").getAuthority());

            assertThatThrownBy(client::status).hasMessageContaining("has version 2, of a later release");
        }
    }

    @Test
    void findsTheGeneratedKeyOnTheServersMachine() {
        assertThat(client(Map.of()).call(SHOUT, new Words("größer"))).isEqualTo(new Words("größer!"));
    }

    @Test
    void namesTheFileOfTheKeyIfItCannotBeRead() throws IOException {
        Path file = folder.resolve(RootCredentials.FILE_NAME);
        Files.delete(file);

        assertThatThrownBy(() -> client(Map.of()).rootKey()).hasMessageEndingWith("a user who may read " + file);
    }

    @Test
    void theAddressOfAnyInterfaceIsThisMachine() throws SocketException {
        assertThat(NetworkInterface.networkInterfaces().flatMap(NetworkInterface::inetAddresses))
                .allMatch(own -> new Address(own.getHostAddress(), 1).isThisMachine());
        assertThat(Address.parse(":1").isThisMachine()).isTrue();
        assertThat(Address.parse("198.51.100.7:1").isThisMachine()).isFalse();
    }

    @Test
    void passesOnTheReasonOfARefusal() {
        assertThatThrownBy(() -> client(Map.of()).call(SHOUT, new Words(""))).hasMessage("There is nothing to shout");
    }

    @Test
    void onlyRootIsHeard() {
        assertThatThrownBy(
                        () -> client(environmentOf(OTHER.id(), OTHER.secret())).call(SHOUT, new Words("hello")))
                .hasMessageContaining("root key");
        assertThatThrownBy(
                        () -> client(environmentOf(ROOT.id(), OTHER.secret())).call(SHOUT, new Words("hello")))
                .hasMessageContaining("signature");
        assertThat(heard).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"text":"signed"} | {"text":"swapped"}
            {"txt":"typo"}    | {"txt":"typo"}
            null              | null
            {                 | {
            """)
    void aBodyThatWasNotSignedOrIsNoRequestIsRefused(String signed, String sent)
            throws IOException, InterruptedException {
        URI uri = URI.create("http://127.0.0.1:" + listener.port() + SHOUT.path());
        HttpRequest.Builder post = HttpRequest.newBuilder(uri).POST(HttpRequest.BodyPublishers.ofString(sent));
        RequestSigner.headers(ROOT, "POST", uri, Bytes.utf8(signed), Instant.now())
                .forEach(post::header);
        try (HttpClient http = HttpClient.newHttpClient()) {
            assertThat(http.send(post.build(), HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .isEqualTo(400);
        }
        assertThat(heard).isEmpty();
    }

    private AdminClient client(Map<String, String> environment) {
        AdminClient client = new AdminClient(environment);
        client.address = AdminEndpoint.parse("127.0.0.1:" + listener.port());
        return client;
    }

    private static Map<String, String> environmentOf(String id, String secret) {
        return Map.of("OCTAVO_ACCESS_KEY", id, "OCTAVO_SECRET_KEY", secret);
    }

    private static StatusReport status(String json) {
        try {
            return AdminJson.read(json.getBytes(UTF_8), StatusReport.class);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

package io.octavo.s3tests.operating;

import static io.octavo.s3tests.harness.Content.MIB;
import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Outcome;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestCertificate;
import io.octavo.s3tests.wire.RawConnection;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.GeneralSecurityException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One server, with all that can be watched. The tests that change it come last. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class MonitoringTest {
    private static final Path DOCS = Path.of("../docs");
    private static final String KEY = "a \"key\"\nof two lines";

    @TempDir
    static Path folder;

    private static TestCertificate first;
    private static TestCertificate second;
    private static Store store;
    private static Server server;
    private static String putId;
    private static Scrape scrape;

    @BeforeAll
    static void serveSomeRequests() throws IOException, GeneralSecurityException {
        store = Store.create(folder, 4);
        first = new TestCertificate(Files.createDirectory(folder.resolve("first")));
        second = new TestCertificate(Files.createDirectory(folder.resolve("second")));
        server = Server.startWithTls(
                store.serve().arguments("--access-log", "access.json", "--admin-tls-address", "127.0.0.1:0"), first);
        TestBucket bucket = TestBucket.create(server.s3(), "watched");
        putId = bucket.put(KEY, Content.random(1, MIB)).responseMetadata().requestId();
        bucket.get(KEY);
        bucket.head(KEY);
        bucket.delete("absent");
        assertRefused(404, "NoSuchKey", () -> bucket.get("absent"));
        new RawRequest(server.endpoint(), "PUT", "/watched?secret=hunter2")
                .send()
                .expect(501);
        scrape = awaitScrape(now -> now.sum("octavo_requests_total") == 7);
    }

    @AfterAll
    static void stop() throws IOException {
        server.close();
    }

    @Test
    void requestsAreCountedByOperationAndStatus() {
        assertThat(scrape.named("octavo_requests_total")
                        .map(sample -> sample.labels().get("operation") + " "
                                + sample.labels().get("status")))
                .containsExactlyInAnyOrder(
                        "CreateBucket 200",
                        "PutObject 200",
                        "GetObject 200",
                        "HeadObject 200",
                        "DeleteObject 204",
                        "GetObject 404",
                        "Unknown 501");
        assertThat(scrape.sum("octavo_received_bytes_total")).isBetween(1.0 * MIB, 1.01 * MIB);
        assertThat(scrape.sum("octavo_sent_bytes_total")).isBetween(1.0 * MIB, 1.01 * MIB);
        assertThat(scrape.sum("octavo_disk_used_bytes")).isGreaterThan(1.5 * MIB);
        assertThat(scrape.sum("octavo_journal_entries_total")).isGreaterThanOrEqualTo(2);
    }

    @Test
    void theAccessLogHasTheIdThatTheClientSawAndNoSecret() throws IOException {
        Path log = folder.resolve("access.json");
        await().until(() -> Files.readString(log).chars().filter(c -> c == '\n').count() == 7);
        String line = Files.readAllLines(log).stream()
                .filter(each -> each.contains(putId))
                .findFirst()
                .orElseThrow();

        assertThat(new ObjectMapper().readValue(line, new TypeReference<Map<String, Object>>() {}))
                .containsAllEntriesOf(Map.of(
                        "requestId",
                        putId,
                        "client",
                        "127.0.0.1",
                        "user",
                        "root",
                        "accessKey",
                        Store.ROOT_KEY.accessKeyId(),
                        "operation",
                        "PutObject",
                        "bucket",
                        "watched",
                        "key",
                        KEY,
                        "status",
                        200));
        assertThat(log)
                .content()
                .contains("\"error\":\"NoSuchKey\"")
                .doesNotContain("hunter2", "Signature", Store.ROOT_KEY.secretAccessKey());
    }

    @Test
    void theAlertsAskForWhatExists() throws IOException {
        JsonNode rules =
                new YAMLMapper().readTree(DOCS.resolve("monitoring/alerts.yaml").toFile());
        assertThat(rules.findParents("expr"))
                .isNotEmpty()
                .allSatisfy(rule -> assertThat(Query.mistakes(
                                rule.path("expr").asText(),
                                rule.path("annotations").toString(),
                                scrape))
                        .isEmpty());
    }

    @Test
    void theDashboardAsksForWhatExists() throws IOException {
        JsonNode dashboard = new ObjectMapper()
                .readTree(DOCS.resolve("monitoring/dashboard.json").toFile());
        assertThat(dashboard.findParents("expr"))
                .isNotEmpty()
                .allSatisfy(target -> assertThat(Query.mistakes(
                                target.path("expr").asText(),
                                target.path("legendFormat").asText(),
                                scrape))
                        .isEmpty());
    }

    @Test
    void aQueryWithAWrongNameIsCaught() {
        assertThat(Query.mistakes(
                        "sum by (verb) (octavo_disks{state=~\"draining|gone\"}) / octavo_nothing",
                        "{{ $labels.path }}",
                        scrape))
                .containsExactly(
                        "no series state=~\"draining|gone\"",
                        "no metric octavo_nothing",
                        "no label verb",
                        "no label path");
    }

    @Test
    void thePageListsExactlyTheMetricsThatThereAre() throws IOException {
        String page = Files.readString(DOCS.resolve("monitoring.md"));
        Set<String> real = scrape.samples().stream()
                .map(sample -> sample.name().replaceFirst("_seconds_(bucket|count|sum|max)$", "_seconds"))
                .collect(Collectors.toSet());
        assertThat(Pattern.compile("`(octavo_\\w+)`")
                        .matcher(page)
                        .results()
                        .map(name -> name.group(1))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(real);
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aRenewedCertificateIsServedOnceItsKeyIsThereAndOpenConnectionsGoOn() throws IOException {
        Endpoint renewed = new Endpoint(server.endpoint().uri(), Store.ROOT_KEY, Optional.of(second));
        try (RawConnection open = new RawConnection(server.endpoint())) {
            open.exchange(listing(server.endpoint())).expect(200);

            String fromWindows =
                    "\uFEFF" + Files.readString(second.certificateFile()).replace("\n", "\r\n");
            Files.writeString(first.certificateFile(), fromWindows, StandardCharsets.UTF_16LE);
            awaitLog("is not the key of the first certificate");
            listing(server.endpoint()).send().expect(200);

            Files.copy(second.keyFile(), first.keyFile(), StandardCopyOption.REPLACE_EXISTING);
            awaitLog("Serving the new certificate");
            listing(renewed).send().expect(200);
            new RawRequest(adminOverTls(second), "GET", "/health/live").send().expect(200);
            assertThatThrownBy(() -> listing(server.endpoint()).send()).isInstanceOf(IOException.class);
            open.exchange(listing(server.endpoint())).expect(200);
        }
    }

    @Test
    void theConsoleAndTheCommandsWorkOverTls() throws IOException {
        Endpoint admin = adminOverTls(first);
        byte[] key = new ObjectMapper()
                .writeValueAsBytes(Map.of(
                        "accessKey",
                        admin.key().accessKeyId(),
                        "secretKey",
                        admin.key().secretAccessKey()));

        new RawRequest(admin, "GET", "/").send().expect(200);
        assertThat(new RawRequest(admin, "POST", "/admin/v1/sign-in")
                        .header("content-type", "application/json")
                        .body(key)
                        .send()
                        .expect(200)
                        .header("set-cookie"))
                .contains("; Secure");
        assertThat(showBucket(admin, first).output()).contains("watched belongs to root");
        assertThat(showBucket(admin, second).refusal(3)).contains("--ca-bundle");
    }

    @Test
    void aCertificateThatIsCutShortIsExplainedInOneLineBeforeAnyDiskIsTouched(@TempDir Path root) throws IOException {
        Store unused = Store.create(root, 1);
        Path cut = Files.writeString(
                root.resolve("cut.pem"),
                Files.readString(second.certificateFile()).substring(0, 300));

        assertThat(unused.serve()
                        .arguments("--tls-cert", cut, "--tls-key", second.keyFile())
                        .run()
                        .refusal(2))
                .hasLineCount(1)
                .contains("cut.pem", "not a whole certificate");
        assertThat(unused.disk(0)).isEmptyDirectory();
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void healingAndALostDiskShow() throws IOException {
        assertThat(scrape.sum("octavo_survivable_failures", "of=disks")).isOne();
        Folders.empty(store.disk(1));
        awaitScrape(now -> now.sum("octavo_work_done_bytes_total", "work=healing") > 0
                && now.sum("octavo_health", "state=healthy") == 1);

        Files.move(store.disk(2), folder.resolve("pulled"));
        Files.createFile(store.disk(2));
        Scrape degraded = awaitScrape(now -> now.sum("octavo_disks", "state=out-of-service") == 1);

        assertThat(degraded.sum("octavo_health", "state=degraded")).isOne();
        assertThat(degraded.sum("octavo_disk_up")).isEqualTo(3);
        assertThat(degraded.sum("octavo_disk_up", "disk=" + store.disk(2))).isZero();
        assertThat(degraded.sum("octavo_survivable_failures", "of=disks")).isZero();
    }

    private static Endpoint adminOverTls(TestCertificate trusted) throws IOException {
        String url = Pattern.compile("Console +(\\S+)")
                .matcher(server.stdout())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        return new Endpoint(URI.create(url), Store.ROOT_KEY, Optional.of(trusted));
    }

    private static Outcome showBucket(Endpoint admin, TestCertificate trusted) throws IOException {
        return server.octavo(
                "bucket", "show", "watched", "--admin-address", admin.uri(), "--ca-bundle", trusted.certificateFile());
    }

    private static RawRequest listing(Endpoint endpoint) {
        return new RawRequest(endpoint, "GET", "/").signed();
    }

    private static void awaitLog(String text) {
        await().atMost(ChildProcess.PATIENCE).until(() -> server.log().contains(text));
    }

    private static Scrape awaitScrape(Predicate<Scrape> test) {
        return await().atMost(ChildProcess.PATIENCE).until(() -> Scrape.of(server), test);
    }
}

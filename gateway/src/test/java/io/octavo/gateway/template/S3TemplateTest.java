package io.octavo.gateway.template;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.MasterKeys;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Arrival;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.secret.MasterKey;
import io.octavo.cluster.template.Template;
import io.octavo.cluster.template.TemplateException;
import io.octavo.gateway.auth.ClientKey;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.remote.MockServer;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a server that misbehaves. Real ones are the subject of the tests from outside. */
class S3TemplateTest {
    private static final Bucket BUCKET = new Bucket(new BucketId(7), "new", UserId.ROOT, "", Instant.EPOCH, Map.of());
    private static final ClientKey KEY = new ClientKey("THEKEYID", "the secret of the key");
    private static final ListQuery ALL = new ListQuery("", "", "", 10);
    private static final MasterKey MASTER = new MasterKey("aws/s3", Instant.EPOCH, Bytes.wrap(new byte[32]));
    private static final Ciphers CIPHERS = new Ciphers(new MasterKeys() {
        @Override
        public Optional<MasterKey> find(String name) {
            return Optional.of(MASTER);
        }

        @Override
        public List<MasterKey> list() {
            return List.of(MASTER);
        }

        @Override
        public MasterKey addIfAbsent(MasterKey key) {
            return MASTER;
        }
    });

    private final List<String> ranges = new CopyOnWriteArrayList<>();
    private volatile Bytes object = Bytes.utf8("the bytes of an object");
    private volatile String etag = hex(md5(object));
    private volatile int breaksAfter = Integer.MAX_VALUE;
    private volatile Runnable afterGet = () -> {};
    private volatile HttpHandler handler = this::serveObject;
    private MockServer server;
    private RemoteBucket remote;
    private Template template;

    @BeforeEach
    void start() throws IOException {
        server = new MockServer(exchange -> handler.handle(exchange));
        remote = new RemoteBucket(server.uri("/old"), KEY, () -> false);
        template = new S3Template(remote, BUCKET, CIPHERS);
    }

    @AfterEach
    void stop() {
        remote.close();
        server.close();
    }

    @ParameterizedTest
    @CsvSource({"404, NoSuchBucket", "404, ''", "403, AccessDenied", "500, InternalError", "400, InvalidRequest"})
    void onlyNoSuchKeyMeansThatThereIsNone(int status, String code) {
        handler = exchange -> refuse(exchange, 404, "NoSuchKey");
        assertThat(template.find("key")).isEmpty();

        handler = exchange -> refuse(exchange, status, code);
        assertThatThrownBy(() -> template.find("key"))
                .isInstanceOf(TemplateException.class)
                .hasMessageContaining("HTTP " + status)
                .hasMessageNotContainingAny(KEY.id(), KEY.secret());
    }

    @Test
    void followsNoRedirect() throws IOException {
        AtomicInteger followed = new AtomicInteger();
        try (MockServer other = new MockServer(exchange -> {
            followed.incrementAndGet();
            serveObject(exchange);
        })) {
            handler = exchange -> {
                exchange.getResponseHeaders()
                        .add("Location", other.uri("/old/key").toString());
                refuse(exchange, 307, "TemporaryRedirect");
            };
            assertThatThrownBy(() -> template.find("key")).hasMessageContaining("redirects are not followed");
            assertThatThrownBy(() -> template.list(ALL, null)).hasMessageContaining("redirects are not followed");
        }
        assertThat(followed).hasValue(0);
    }

    @Test
    void readsListingsAsAwsSpellsThemAndRefusesThoseThatCouldLoseAKey() {
        handler = listing(
                "<EncodingType>url</EncodingType><IsTruncated>false</IsTruncated>" + entry("a+b") + entry("a%2Bb"));
        assertThat(template.list(ALL, null).entries())
                .extracting(ObjectSummary::key)
                .containsExactly("a b", "a+b");

        for (String wrong : List.of(
                "<IsTruncated>false</IsTruncated>" + entry("b") + entry("a"),
                "<IsTruncated>true</IsTruncated>" + entry("a"),
                entry("a"),
                "<broken")) {
            handler = listing(wrong);
            assertThatThrownBy(() -> template.list(ALL, null)).as(wrong).isInstanceOf(TemplateException.class);
        }
    }

    @Test
    void refusesBytesThatDoNotMatchTheirEtag() {
        object = Bytes.utf8("the bytes of an abject");

        assertThatThrownBy(this::copy).hasMessageContaining("do not match their ETag");
    }

    @Test
    void findsThePartsOfAnUploadThatTheServerDoesNotNameAndGoesOnAfterABreak() {
        byte[] bytes = new byte[6 << 20];
        new Random(1).nextBytes(bytes);
        object = Bytes.wrap(bytes);
        etag = hex(md5(Bytes.concat(List.of(md5(object.slice(0, 5 << 20)), md5(object.sliceFrom(5 << 20)))))) + "-2";
        breaksAfter = 4 << 20;

        Arrival arrival = copy();

        assertThat(arrival.parts()).extracting(UploadPart::size).containsExactly(5L << 20, 1L << 20);
        assertThat(arrival.version().digests().etag()).isEqualTo(etag);
        assertThat(ranges).hasSize(2).last().asString().startsWith("bytes=");
    }

    @Test
    void readsTwiceWhatItsEtagCannotVouchFor() {
        etag = "0".repeat(32) + "-3";
        assertThat(copy().parts()).isEmpty();
        assertThat(ranges).hasSize(2);

        afterGet = () -> object = Bytes.utf8("the bytes of an abject");
        assertThatThrownBy(this::copy).hasMessageContaining("second reading");
    }

    @Test
    void neverMixesTheBytesOfTwoObjects() {
        Template.Original original = template.find("key").orElseThrow();
        etag = "another";

        assertThatThrownBy(() -> original.read(1, 2, _ -> {})).hasMessageContaining("another object");
    }

    @Test
    void aSealedKeyIsInItsFormatAndOpensOnlyForItsBucketAndUrl() throws IOException {
        Bytes sealed = TemplateKeys.seal(CIPHERS, BUCKET.id(), "http://old/bucket", KEY);

        assertThat(Files.readAllLines(Path.of("src/test/resources/golden/template-key-v1.txt")))
                .containsExactly(hex(sealed));
        assertThat(TemplateKeys.open(CIPHERS, BUCKET.id(), new Source.Remote("http://old/bucket", sealed, false)))
                .isEqualTo(KEY);
        assertThatThrownBy(() -> TemplateKeys.open(
                        CIPHERS, BUCKET.id(), new Source.Remote("http://other/bucket", sealed, false)))
                .isInstanceOf(StorageException.class);
        assertThatThrownBy(() -> TemplateKeys.open(
                        CIPHERS, new BucketId(8), new Source.Remote("http://old/bucket", sealed, false)))
                .isInstanceOf(StorageException.class);
    }

    private Arrival copy() {
        Encoder written = new Encoder();
        Bytes expected = object;
        Draft draft = new Draft() {
            @Override
            public void write(Bytes bytes) {
                written.raw(bytes);
            }

            @Override
            public void share(Download source, long offset, long length) {
                throw new UnsupportedOperationException();
            }

            @Override
            public long length() {
                throw new UnsupportedOperationException();
            }

            @Override
            public void close() {}
        };
        Arrival arrival = template.find("key").orElseThrow().copyTo(draft, _ -> {});
        assertThat(written.finish().equals(expected)).as("the same bytes").isTrue();
        return arrival;
    }

    /** It knows neither tags, part numbers nor conditions. */
    private void serveObject(HttpExchange exchange) throws IOException {
        String query = requireNonNullElse(exchange.getRequestURI().getQuery(), "");
        if (query.contains("tagging")) {
            refuse(exchange, 501, "NotImplemented");
            return;
        }
        exchange.getResponseHeaders().add("ETag", '"' + etag + '"');
        exchange.getResponseHeaders().add("Last-Modified", "Sat, 03 Feb 2001 04:05:06 GMT");
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.getResponseHeaders().add("Content-Length", Integer.toString(object.length()));
            MockServer.answer(exchange, 200, Bytes.EMPTY);
            return;
        }
        String range = exchange.getRequestHeaders().getFirst("Range");
        ranges.add(String.valueOf(range));
        Bytes body = object.sliceFrom(range == null ? 0 : Integer.parseInt(range.replaceAll("bytes=|-.*", "")));
        if (range != null) {
            exchange.getResponseHeaders().add("Content-Range", range.replace('=', ' ') + "/" + object.length());
        }
        afterGet.run();
        exchange.sendResponseHeaders(range == null ? 200 : 206, body.length());
        exchange.getResponseBody()
                .write(
                        body.array(),
                        body.offset(),
                        Math.min(body.length(), range == null ? breaksAfter : Integer.MAX_VALUE));
        exchange.getResponseBody().close();
    }

    private static void refuse(HttpExchange exchange, int status, String code) throws IOException {
        String body = code.isEmpty()
                ? "<html>Not found</html>"
                : "<Error><Code>%s</Code><Message>for %s and %s</Message></Error>"
                        .formatted(code, KEY.id(), KEY.secret());
        MockServer.answer(
                exchange, status, exchange.getRequestMethod().equals("HEAD") ? Bytes.EMPTY : Bytes.utf8(body));
    }

    private static HttpHandler listing(String elements) {
        return exchange ->
                MockServer.answer(exchange, 200, Bytes.utf8("<ListBucketResult>" + elements + "</ListBucketResult>"));
    }

    private static String entry(String key) {
        return "<Contents><Key>" + key
                + "</Key><Size>1</Size><ETag>\"e\"</ETag><LastModified>2001-02-03T04:05:06.789Z</LastModified></Contents>";
    }

    private static Bytes md5(Bytes bytes) {
        return Hasher.hash(ChecksumAlgorithm.MD5, bytes);
    }

    private static String hex(Bytes bytes) {
        return HexFormat.of().formatHex(bytes.toArray());
    }
}

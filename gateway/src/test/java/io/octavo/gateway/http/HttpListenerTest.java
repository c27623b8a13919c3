package io.octavo.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.RawText;
import io.octavo.storage.bytes.Bytes;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class HttpListenerTest {
    private static final int MIB = 1 << 20;
    private static final Duration LONG = Duration.ofSeconds(30);
    private static final HttpLimits PATIENT = new HttpLimits(8, 8, LONG, LONG);
    private static final HttpLimits IMPATIENT = new HttpLimits(8, 8, Duration.ofMillis(500), LONG);

    private final Vertx vertx = Vertx.vertx(new VertxOptions().setPreferNativeTransport(true));
    private final CompletableFuture<RuntimeException> handlerFailure = new CompletableFuture<>();
    private final CompletableFuture<Void> entered = new CompletableFuture<>();
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final List<RawClient> clients = new ArrayList<>();
    private HttpListener listener;

    @AfterEach
    void stop() throws IOException {
        released.complete(null);
        for (RawClient client : clients) {
            client.close();
        }
        vertx.close().await();
    }

    private RawClient serve(HttpLimits limits, Consumer<Exchange> handler) throws IOException {
        listener = new HttpListener(vertx, "127.0.0.1", 0, null, limits, new HttpService() {
            @Override
            public void serve(Exchange exchange) {
                try {
                    entered.complete(null);
                    handler.accept(exchange);
                } catch (RuntimeException e) {
                    handlerFailure.complete(e);
                    if (e instanceof S3Exception refusal && !exchange.response().hasBegun()) {
                        refuse(exchange, refusal);
                    }
                }
            }

            @Override
            public void refuse(Exchange exchange, S3Exception reason) {
                exchange.response().reset().status(reason.error().status());
                reply(exchange, reason.error().code());
            }
        });
        return connect();
    }

    /** A client that comes when many other requests are in flight, and have taken all the slack. */
    private RawClient serveInACrowd(Consumer<Exchange> handler) throws IOException {
        int crowd = 128;
        AtomicInteger waiting = new AtomicInteger();
        RawClient late = serve(new HttpLimits(2 * crowd, 2 * crowd, LONG, LONG), exchange -> {
            if (exchange.head().method().equals("DELETE")) {
                while (exchange.body().mayKeep(1024)) {}
                waiting.incrementAndGet();
                released.join();
            } else {
                handler.accept(exchange);
            }
        });
        for (int i = 0; i < crowd; i++) {
            connect().request("DELETE /");
        }
        await().until(() -> waiting.get() == crowd);
        return late;
    }

    private RawClient connect() throws IOException {
        clients.add(new RawClient(listener.port()));
        return clients.getLast();
    }

    private static void reply(Exchange exchange, String text) {
        exchange.response().stream(text.length(), sink -> sink.accept(Bytes.utf8(text)));
    }

    private static void echo(Exchange exchange) {
        List<Bytes> slices = new ArrayList<>();
        for (Bytes slice = exchange.body().next();
                slice != null;
                slice = exchange.body().next()) {
            slices.add(Bytes.wrap(slice.toArray().clone()));
        }
        exchange.response().stream(slices.stream().mapToLong(Bytes::length).sum(), slices::forEach);
    }

    private static void deny(Exchange exchange) {
        throw S3Error.ACCESS_DENIED.exception("not " + exchange);
    }

    private static void streamForEver(Exchange exchange, AtomicLong accepted) {
        Bytes slice = Bytes.wrap(new byte[MIB]);
        exchange.response().stream(Long.MAX_VALUE, sink -> {
            while (true) {
                sink.accept(slice);
                accepted.addAndGet(MIB);
            }
        });
    }

    @Test
    void carriesBodiesOfEverySizeBothWaysOnOneConnection() throws IOException {
        RawClient client = serve(PATIENT, HttpListenerTest::echo);
        for (int size : new int[] {0, 1, 128 * 1024, 128 * 1024 + 1, 20 * MIB, 7}) {
            byte[] body = new byte[size];
            new Random(size).nextBytes(body);

            client.request("PUT /", "Content-Length: " + size).send(body);

            assertThat(Bytes.wrap(client.body(client.head()))).isEqualTo(Bytes.wrap(body));
        }
    }

    @Test
    void answersPipelinedRequestsInOrder() throws IOException {
        RawClient client = serve(PATIENT, HttpListenerTest::echo);

        client.send(IntStream.range(100, 200)
                .mapToObj(i -> "PUT / HTTP/1.1\r\nHost: test\r\nContent-Length: 3\r\n\r\n" + i)
                .collect(Collectors.joining()));

        for (int i = 100; i < 200; i++) {
            assertThat(client.text()).isEqualTo(Integer.toString(i));
        }
    }

    @Test
    void passesHeaderBytesThroughUnchanged() throws IOException {
        String raw = RawText.of("é日本x");
        RawClient client = serve(
                PATIENT,
                e -> e.response().header("Echo", e.head().header("name")).send());

        assertThat(client.request("GET /", "Name: " + raw).head().headers()).containsEntry("echo", raw);
    }

    @Test
    void invitesTheBodyOnceTheHandlerWantsIt() throws IOException {
        RawClient client = serve(PATIENT, HttpListenerTest::echo);

        assertThat(client.request("PUT /", "Content-Length: 2", "Expect: 100-continue")
                        .head()
                        .status())
                .isEqualTo(100);
        assertThat(client.send("ok").text()).isEqualTo("ok");
    }

    @Test
    void sendsContinueBeforeASuccessThatReadNothing() throws IOException {
        RawClient client = serve(PATIENT, exchange -> exchange.response().send());

        assertThat(client.request("PUT /", "Content-Length: 0", "Expect: 100-continue")
                        .head()
                        .status())
                .isEqualTo(100);
        assertThat(client.head().status()).isEqualTo(200);
    }

    @Test
    void refusesWithoutInvitingTheBody() throws IOException {
        RawClient client = serve(PATIENT, HttpListenerTest::deny);

        RawClient.Head head = client.request("PUT /", "Content-Length: 2", "Expect: 100-continue")
                .head();

        assertThat(head.status()).isEqualTo(403);
        assertThat(head.headers()).containsEntry("connection", "close");
    }

    @ParameterizedTest
    @ValueSource(strings = {"keep-alive", "close"})
    void anEarlyRefusalReachesAClientThatReadsOnlyAfterSending(String connection) throws IOException {
        RawClient client = serve(PATIENT, HttpListenerTest::deny);

        client.request("PUT /", "Content-Length: " + 32 * MIB, "Connection: " + connection)
                .send(new byte[32 * MIB]);

        assertThat(client.text()).isEqualTo("AccessDenied");
    }

    @Test
    void holdsBackAClientWhileTheHandlerDoesNotRead() throws IOException {
        AtomicLong sent = new AtomicLong();
        RawClient client = serve(PATIENT, _ -> released.join()).request("PUT /", "Content-Length: " + 1024 * MIB);
        Thread.startVirtualThread(() -> assertThatThrownBy(() -> {
                    while (true) {
                        client.send(new byte[MIB]);
                        sent.addAndGet(MIB);
                    }
                })
                .isInstanceOf(IOException.class));

        entered.join();
        await().during(Duration.ofMillis(500)).until(() -> sent.get() < 64 * MIB);
    }

    @Test
    void aClientThatStopsSendingTimesOutAndMayNotReuseTheConnection() throws IOException {
        RawClient client = serve(IMPATIENT, HttpListenerTest::echo);

        RawClient.Head head =
                client.request("PUT /", "Content-Length: 2").send("o").head();

        assertThat(head.headers()).containsEntry("connection", "close");
        assertThat(client.body(head)).asString(UTF_8).isEqualTo("RequestTimeout");
    }

    @Test
    void brokenChunkFramingIsNeverTakenForTheEndOfTheBody() throws IOException {
        serve(PATIENT, HttpListenerTest::echo)
                .request("PUT /", "Transfer-Encoding: chunked")
                .send("2\r\nok\r\nzz\r\n\r\n");

        assertThat(handlerFailure.join()).hasMessageContaining("broke");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a\1b", "a\177b"})
    void refusesAHeaderThatCouldNotBeSentBack(String value) throws IOException {
        assertThat(serve(PATIENT, HttpListenerTest::echo)
                        .request("GET /", "Name: " + value)
                        .text())
                .isEqualTo("BadRequest");
    }

    @Test
    void aClientThatStopsReadingHoldsBackTheHandlerAndThenTimesOut() throws IOException {
        AtomicLong accepted = new AtomicLong();
        serve(IMPATIENT, exchange -> streamForEver(exchange, accepted)).request("GET /");

        assertThat(handlerFailure.join()).hasMessage("the client stopped reading");
        assertThat(accepted.get()).isLessThan(64 * MIB);
    }

    @Test
    void aBrokenConnectionUnblocksAReadingHandler() throws IOException {
        RawClient client = serve(PATIENT, HttpListenerTest::echo).request("PUT /", "Content-Length: 2");
        entered.join();

        client.close();

        assertThat(handlerFailure.join()).hasMessageContaining("broke");
    }

    @Test
    void aBrokenConnectionUnblocksAWritingHandler() throws IOException {
        RawClient client = serve(PATIENT, exchange -> streamForEver(exchange, new AtomicLong()));
        client.request("GET /").head();

        client.close();

        assertThat(handlerFailure.join()).hasMessage("the connection broke");
    }

    @Test
    void aFailureAfterTheHeadersBreaksTheConnectionShortOfTheLength() throws IOException {
        RawClient client = serve(
                PATIENT,
                exchange -> exchange.response().stream(MIB, sink -> {
                    sink.accept(Bytes.utf8("half"));
                    released.join();
                    deny(exchange);
                }));
        RawClient.Head head = client.request("GET /").head();

        released.complete(null);

        assertThat(head.length()).isEqualTo(MIB);
        assertThat(client.body(head)).asString(UTF_8).isEqualTo("half");
    }

    @Test
    void aFailureBeforeTheFirstByteIsAProperError() throws IOException {
        RawClient client = serve(
                PATIENT,
                exchange -> exchange.response().lastingHeader("Id", "1").header("ETag", "e").stream(
                        MIB, _ -> deny(exchange)));

        RawClient.Head head = client.request("GET /").head();

        assertThat(head.headers()).containsKey("id").doesNotContainKey("etag");
        assertThat(client.body(head)).asString(UTF_8).isEqualTo("AccessDenied");
    }

    @Test
    void aFailureWithinASmallBodyIsAProperError() throws IOException {
        RawClient client = serve(
                PATIENT,
                exchange -> exchange.response().stream(10, sink -> {
                    sink.accept(Bytes.utf8("half"));
                    deny(exchange);
                }));
        assertThat(client.request("GET /").text()).isEqualTo("AccessDenied");
    }

    @Test
    void sendsSlicesOfAnySizeInOrderWithAndWithoutSlack() throws IOException {
        byte[] body = new byte[3 * MIB];
        Random random = new Random(1);
        random.nextBytes(body);
        RawClient client = serve(PATIENT, exchange -> {
            while (exchange.head().headers().has("greedy") && exchange.body().mayKeep(1024)) {}
            exchange.response().stream(body.length, sink -> {
                for (int at = 0, count; at < body.length; at += count) {
                    count = Math.min(body.length - at, random.nextInt(1 << random.nextInt(21)));
                    sink.accept(Bytes.wrap(body, at, count));
                }
            });
        });
        assertThat(Bytes.wrap(client.body(client.request("GET /").head()))).isEqualTo(Bytes.wrap(body));
        assertThat(Bytes.wrap(client.body(client.request("GET /", "Greedy: yes").head())))
                .isEqualTo(Bytes.wrap(body));
    }

    @ParameterizedTest
    @ValueSource(ints = {MIB / 4, 3 * MIB})
    void aDownloadInACrowdHoldsNoSliceThatItsSourceHasStoppedCounting(int length) throws IOException {
        byte[] body = new byte[length];
        new Random(length).nextBytes(body);
        RawClient client = serveInACrowd(exchange -> exchange.response().stream(length, sink -> {
            for (int at = 0; at < length; at += MIB / 16) {
                byte[] slice = Arrays.copyOfRange(body, at, at + MIB / 16);
                sink.accept(Bytes.wrap(slice));
                // This would show in the body if the slice were still queued.
                Arrays.fill(slice, (byte) 0);
            }
        }));

        assertThat(Bytes.wrap(client.body(client.request("GET /").head()))).isEqualTo(Bytes.wrap(body));
    }

    @Test
    void anUploadInACrowdIsReadInSmallSlices() throws IOException {
        RawClient client = serveInACrowd(exchange -> reply(
                exchange,
                Stream.generate(exchange.body()::next)
                        .takeWhile(Objects::nonNull)
                        .map(slice -> String.valueOf(slice.length()))
                        .collect(Collectors.joining(" "))));

        String lengths = client.request("PUT /", "Content-Length: " + MIB)
                .send(new byte[MIB])
                .text();

        IntSummaryStatistics slices =
                Stream.of(lengths.split(" ")).mapToInt(Integer::parseInt).summaryStatistics();
        assertThat(slices.getSum()).isEqualTo(MIB);
        assertThat(slices.getMax()).isLessThanOrEqualTo(16 << 10);
    }

    @Test
    void brokenTransfersGiveAllTheirSlackBack() throws IOException {
        RawClient probe = serve(PATIENT, exchange -> {
            switch (exchange.head().method()) {
                case "PUT" -> echo(exchange);
                case "GET" -> streamForEver(exchange, new AtomicLong());
                default -> reply(exchange, String.valueOf(exchange.body().mayKeep(Slack.BYTES)));
            }
        });
        RawClient upload = connect().request("PUT /", "Content-Length: " + MIB).send("some");
        RawClient download = connect().request("GET /");
        download.head();
        await().until(() -> probe.request("DELETE /").text().equals("false"));

        upload.close();
        download.close();

        await().until(() -> probe.request("DELETE /").text().equals("true"));
    }

    @Test
    void explainsMalformedHttp() throws IOException {
        RawClient client = serve(PATIENT, HttpListenerTest::echo);

        assertThat(client.request("GET /", "Content-Length: many").text()).isEqualTo("BadRequest");
        assertThat(connect().request("GET /" + "a".repeat(17_000)).text()).isEqualTo("InvalidURI");
        assertThat(connect().request("GET /", "A: " + "a".repeat(17_000)).text())
                .isEqualTo("RequestHeaderSectionTooLarge");
    }

    @Test
    void closesAConnectionThatNeverFinishesARequestHead() throws IOException {
        assertThat(serve(IMPATIENT, HttpListenerTest::echo).send("GET / HT").isClosedByServer())
                .isTrue();
    }

    @Test
    void shedsRequestsAndConnectionsBeyondItsLimits() throws IOException {
        serve(new HttpLimits(1, 2, LONG, LONG), _ -> released.join()).request("GET /");
        entered.join();

        assertThat(connect().request("GET /").text()).isEqualTo("SlowDown");
        assertThat(connect().isClosedByServer()).isTrue();
    }

    @Test
    void closingLetsARequestInFlightFinish() throws IOException {
        RawClient busy = serve(PATIENT, HttpListenerTest::echo)
                .request("PUT /", "Content-Length: 2")
                .send("o");
        entered.join();
        RawClient idle = connect();
        idle.request("GET /").head();

        CompletableFuture<Void> closed = CompletableFuture.runAsync(listener::close, Thread::startVirtualThread);

        assertThat(idle.isClosedByServer()).isTrue();
        assertThat(busy.send("k").text()).isEqualTo("ok");
        assertThat(closed).succeedsWithin(LONG);
    }

    @Test
    void closingDoesNotWaitForEverForAStalledClient() throws IOException {
        HttpLimits hasty = new HttpLimits(8, 8, Duration.ofHours(1), Duration.ofMillis(100));
        serve(hasty, exchange -> streamForEver(exchange, new AtomicLong()))
                .request("GET /")
                .head();

        listener.close();

        assertThat(handlerFailure).isCompletedWithValueMatching(ClientGoneException.class::isInstance);
    }
}

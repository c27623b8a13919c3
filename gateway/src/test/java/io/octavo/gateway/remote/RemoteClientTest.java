package io.octavo.gateway.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.gateway.auth.Authenticator;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.auth.ClientKey;
import io.octavo.gateway.auth.Signers;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RemoteClientTest {
    private static final Duration LONG = Duration.ofMinutes(1);
    private static final AccessKey KEY = new AccessKey("SOMEKEY", "some-secret", UserId.ROOT);

    @Test
    void signsAnyKeyQueryAndBodySoThatAServerAcceptsThem() throws IOException {
        String key = "a b+c/../größe//?#%";
        try (MockServer server = new MockServer(RemoteClientTest::describe);
                RemoteClient signed = new RemoteClient(new ClientKey(KEY.id(), KEY.secret(), null, "eu-west-3"), LONG);
                RemoteClient anonymous = new RemoteClient(null, LONG)) {
            RemoteRequest put = RemoteRequest.of("PUT", RemoteUrl.object(server.uri("/bucket"), key))
                    .query("uploadId", "x&y =ü")
                    .query("acl", "")
                    .header("X-Amz-Meta-Note", "two  spaces");
            String heard = " /bucket/" + key + " x&y =ü ";

            assertThat(text(signed.call(put.body(Bytes.utf8("abc"))))).isEqualTo("signed" + heard + 3);
            assertThat(text(signed.call(put.body(3_000_000, () -> new ByteArrayInputStream(new byte[3_000_000])))))
                    .isEqualTo("signed" + heard + 3_000_000);
            assertThat(text(anonymous.call(put))).isEqualTo("anonymous" + heard + 0);
        }
    }

    @Test
    void aRedirectIsAnErrorAndIsNotFollowed() throws IOException {
        AtomicInteger requests = new AtomicInteger();
        try (MockServer server = new MockServer(exchange -> {
                    requests.incrementAndGet();
                    exchange.getResponseHeaders().add("Location", "/elsewhere");
                    MockServer.answer(exchange, 307, Bytes.EMPTY);
                });
                RemoteClient client = new RemoteClient(null, LONG)) {
            assertThatThrownBy(() -> client.call(RemoteRequest.of("GET", server.uri("/b/k"))))
                    .hasMessageContaining("HTTP 307: redirects are not followed");
            assertThat(requests).hasValue(1);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 404})
    void anErrorDocumentIsThrownWithItsCodeWhateverTheStatus(int status) throws IOException {
        Bytes error = Bytes.utf8("<Error><Code>NoSuchKey</Code><Message>two\nlines</Message></Error>");
        try (MockServer server = new MockServer(exchange -> MockServer.answer(exchange, status, error));
                RemoteClient client = new RemoteClient(null, LONG)) {
            assertThatThrownBy(() -> client.call(RemoteRequest.of("GET", server.uri("/b")))
                            .xml("ListBucketResult"))
                    .isInstanceOfSatisfying(
                            RemoteException.class,
                            refusal -> assertThat(refusal.code()).isEqualTo("NoSuchKey"))
                    .hasMessage("HTTP " + status + " NoSuchKey: two lines");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aServerThatFallsSilentTimesOut(boolean insideTheBody) throws IOException {
        try (MockServer server = new MockServer(exchange -> {
                    if (insideTheBody) {
                        startBody(exchange);
                    }
                });
                RemoteClient client = new RemoteClient(null, Duration.ofMillis(300))) {
            assertThatThrownBy(() -> client.call(RemoteRequest.of("GET", server.uri("/b/k?X-Amz-Signature=secret")))
                            .discard())
                    .isInstanceOf(HttpTimeoutException.class)
                    .hasMessageNotContaining("secret");
        }
    }

    @Test
    void aBodyThatEndsEarlyIsAnError() throws IOException {
        try (MockServer server = new MockServer(exchange -> {
                    startBody(exchange);
                    throw new IOException("the mock hangs up");
                });
                RemoteClient client = new RemoteClient(null, LONG)) {
            assertThatThrownBy(() -> client.call(RemoteRequest.of("GET", server.uri("/b/k")))
                            .discard())
                    .isInstanceOf(IOException.class)
                    .isNotInstanceOf(HttpTimeoutException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"s3://b/secret", "secret", "http://me:secret@h/b", "http://h/secret%", "http://h/secret%ff"})
    void aBadUrlIsRefusedWithoutBeingQuoted(String url) {
        assertThatThrownBy(() -> RemoteUrl.parse(url))
                .hasMessageStartingWith("the URL")
                .hasMessageNotContaining("secret");
    }

    @Test
    void aTypedUrlIsEscapedOnce() {
        assertThat(RemoteUrl.parse("http://h/b/ü #1%20?versionId=v"))
                .hasToString("http://h/b/%C3%BC%20%231%20?versionId=v");
    }

    private static void startBody(HttpExchange exchange) throws IOException {
        exchange.sendResponseHeaders(200, 100);
        exchange.getResponseBody().write(new byte[10]);
        exchange.getResponseBody().flush();
    }

    private static void describe(HttpExchange exchange) throws IOException {
        AccessKeys keys = Signers.keys();
        keys.put(KEY);
        URI uri = exchange.getRequestURI();
        Headers headers = Headers.of(exchange.getRequestHeaders().entrySet().stream()
                .map(header -> Map.entry(header.getKey(), header.getValue().getFirst()))
                .toList());
        RequestHead head = new RequestHead(
                exchange.getRequestMethod(), uri.getRawPath(), uri.getRawQuery(), headers, headers.get("host"), false);
        Caller caller = new Authenticator(keys, InstantSource.system(), null).authenticate(head, null);
        String heard = "%s %s %s %d"
                .formatted(
                        caller instanceof Caller.Signed ? "signed" : "anonymous",
                        head.path(),
                        head.parameter("uploadId"),
                        exchange.getRequestBody().readAllBytes().length);
        MockServer.answer(exchange, 200, Bytes.utf8(heard));
    }

    private static String text(RemoteReply reply) throws IOException {
        try (reply) {
            return Bytes.wrap(reply.body().readAllBytes()).toUtf8();
        }
    }
}

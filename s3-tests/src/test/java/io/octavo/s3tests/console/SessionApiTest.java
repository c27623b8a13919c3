package io.octavo.s3tests.console;

import static io.octavo.s3tests.wire.BrowserSession.TOKEN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.wire.Admin;
import io.octavo.s3tests.wire.BrowserSession;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.services.s3.model.CORSRule;

/** What the server demands of a browser, whatever the console's scripts do. */
class SessionApiTest extends SharedServerTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final byte[] PAGE = "<script>document.title = 'ran'</script>".getBytes(UTF_8);

    @Test
    void aRequestNeedsTheCookieAndTheTokenOfOneSession() throws IOException {
        BrowserSession session = signIn(endpoint.key());
        BrowserSession other = signIn(endpoint.key());

        session.send(call("user/list")).expect(200);
        call("user/list").header("cookie", session.cookie()).send().expect(403);
        call("user/list").header(TOKEN, session.token()).send().expect(401);
        new BrowserSession(session.cookie(), other.token())
                .send(call("user/list"))
                .expect(401);
        s3("PUT", bucket.path("key")).header("cookie", session.cookie()).send().expect(401);
        s3("DELETE", bucket.path("key") + "?" + TOKEN + "=" + session.token())
                .header("cookie", session.cookie())
                .send()
                .expect(401);
        session.send(call("user/list").header("sec-fetch-site", "same-site")).expect(403);

        session.send(call("sign-out")).expect(200);
        session.send(call("user/list")).expect(401);
        other.send(call("user/list")).expect(200);
    }

    @Test
    void signingInTakesTheRightSecretAsJson() throws IOException {
        String id = endpoint.key().accessKeyId();
        String wrongSecret = signingIn(AwsBasicCredentials.create(id, "wrong"))
                .send()
                .expect(403)
                .text();

        assertThat(signingIn(AwsBasicCredentials.create("NOSUCHKEY", "wrong"))
                        .send()
                        .expect(403)
                        .text())
                .isEqualTo(wrongSecret);
        call("sign-in").send().expect(403);
        signingIn(endpoint.key()).header("content-type", "text/plain").send().expect(415);
        assertThat(signingIn(endpoint.key()).send().header("set-cookie"))
                .contains("HttpOnly", "SameSite=Strict")
                .doesNotContain("Secure");
        assertThat(signingIn(endpoint.key())
                        .header("origin", "https://localhost")
                        .send()
                        .header("set-cookie"))
                .contains("Secure");
    }

    @Test
    void aSessionMayDoWhatItsKeyMayAndEndsWithIt() throws IOException {
        Admin admin = new Admin(endpoint, server.admin());
        Endpoint user = admin.newUser(
                "'Effect':'Allow','Action':'s3:PutObject','Resource':'arn:aws:s3:::" + bucket.name() + "/inbox/*'");
        String name = user.key().accessKeyId();
        BrowserSession session = signIn(user.key());

        session.send(s3("PUT", bucket.path("inbox/key")).body(PAGE)).expect(200);
        session.send(s3("PUT", bucket.path("key")).body(PAGE)).expectError(403, "AccessDenied");
        session.send(s3("GET", bucket.path("inbox/key"))).expectError(403, "AccessDenied");
        assertThat(bucket.keys()).containsExactly("inbox/key");
        for (String call : List.of("user/list", "policy/draft", "store/layout", "object/parts", "traffic/recent")) {
            session.send(call(call)).expect(403);
        }
        assertThat(session.send(call("self/rights", Map.of("bucket", bucket.name())))
                        .text())
                .isEqualTo("{\"actions\":[\"s3:PutObject\"]}");
        JsonNode link = json(session.send(call("object/share", share("inbox/key", 60))));
        RawRequest.forUrl(endpoint, "GET", link.get("url").asText()).send().expectError(403, "AccessDenied");

        admin.call("user/enable", Map.of("name", name, "enabled", false));
        session.send(call("self/show")).expect(401);
        signingIn(user.key()).send().expect(403);
        new Admin(user, server.admin())
                .request("self/show", Map.of())
                .signed()
                .send()
                .expect(403);
        admin.call("user/enable", Map.of("name", name, "enabled", true));
        BrowserSession again = signIn(user.key());
        admin.call("user/rotate", Map.of("name", name));
        again.send(call("self/show")).expect(401);
    }

    @Test
    void whatIsStoredLeavesTheAdminAddressOnlyAsADownload() throws IOException {
        bucket.put(
                "page.html",
                PAGE,
                b -> b.contentType("text/html").contentDisposition("inline").cacheControl("public"));
        s3.putBucketCors(b -> b.bucket(bucket.name())
                .corsConfiguration(c -> c.corsRules(CORSRule.builder()
                        .allowedOrigins("*")
                        .allowedMethods("GET")
                        .build())));

        RawResponse answer = signIn(endpoint.key())
                .send(s3("GET", bucket.path("page.html") + "?response-content-type=text/html")
                        .header("origin", endpoint.uri()))
                .expect(200);

        assertThat(answer.body()).isEqualTo(PAGE);
        assertThat(answer.headers())
                .containsEntry("content-type", "application/octet-stream")
                .containsEntry("content-disposition", "attachment; filename*=UTF-8''page.html")
                .containsEntry("cache-control", "no-store")
                .containsEntry("x-content-type-options", "nosniff")
                .doesNotContainKey("access-control-allow-origin");
        assertThat(answer.header("content-security-policy")).startsWith("sandbox;");
    }

    @Test
    void aLinkReachesItsOwnKeyWhateverThatIsCalled() throws IOException {
        Admin admin = new Admin(endpoint, server.admin());
        for (String key : List.of("a b+ü?&#%.txt", "a/../b", "..")) {
            bucket.put(key, key.getBytes(UTF_8));
            URI url = URI.create(
                    admin.call("object/share", share(key, 60)).get("url").asText());
            assertThat(RawRequest.forUrl(endpoint, "GET", url.normalize())
                            .send()
                            .expect(200)
                            .text())
                    .isEqualTo(key);
        }
        admin.request("object/share", share("key", 604_801)).signed().send().expect(400);
        admin.request("object/share", share("", 60)).signed().send().expect(400);
    }

    @Test
    void theConsolesFilesAreServedUnderAStrictPolicyAndNoOthersAre() throws IOException {
        RawResponse page = request("GET", "/").send().expect(200);

        assertThat(page.header("content-security-policy"))
                .contains("default-src 'none'", "frame-ancestors 'none'", "require-trusted-types-for 'script'")
                .doesNotContain("unsafe");
        request("GET", "/").header("if-none-match", page.header("etag")).send().expect(304);
        for (String path : List.of("/logback.xml", "/console/../console/main.js", "/console/", "/console/absent.js")) {
            request("GET", path).send().expect(404);
        }
    }

    private Map<String, ?> share(String key, int seconds) {
        return Map.of("bucket", bucket.name(), "key", key, "seconds", seconds);
    }

    private BrowserSession signIn(AwsCredentials key) throws IOException {
        return BrowserSession.begin(new Admin(endpoint, server.admin()), key);
    }

    private RawRequest signingIn(AwsCredentials key) throws IOException {
        return BrowserSession.signingIn(new Admin(endpoint, server.admin()), key);
    }

    private RawRequest call(String name) throws IOException {
        return call(name, Map.of());
    }

    private RawRequest call(String name, Map<String, ?> fields) throws IOException {
        return new Admin(endpoint, server.admin()).request(name, fields).header("content-type", "application/json");
    }

    private RawRequest s3(String method, String target) {
        return request(method, "/admin/v1/s3" + target);
    }

    private RawRequest request(String method, String target) {
        return new RawRequest(new Endpoint(server.admin(), endpoint.key(), Optional.empty()), method, target);
    }

    private static JsonNode json(RawResponse answer) throws IOException {
        return JSON.readTree(answer.expect(200).body());
    }
}

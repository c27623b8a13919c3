package io.octavo.gateway.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.octavo.cluster.lifecycle.Lifecycle;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.auth.Signers;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.form.PostForm;
import io.octavo.gateway.lifecycle.LifecycleReader;
import io.octavo.gateway.object.FormUploads;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.policy.Policy;
import io.octavo.gateway.policy.PolicyText;
import io.octavo.gateway.policy.Question;
import io.octavo.gateway.request.Bodies;
import io.octavo.gateway.request.IpRange;
import io.octavo.gateway.request.Peer;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.request.Wire;
import io.octavo.gateway.route.Addressing;
import io.octavo.gateway.route.Router;
import io.octavo.gateway.route.Target;
import io.octavo.gateway.tagging.TagSets;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.storage.bytes.Bytes;
import java.net.InetAddress;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;

/**
 * Whatever a parser is given, it may only succeed or refuse with an S3 error below 500, and in bounded time. An ordinary
 * run replays the saved inputs; docs/conformance.md says how to fuzz.
 */
@Timeout(10)
class ParsersFuzzTest {
    private static final String DURATION = "1m";
    private static final Caller SIGNED =
            Signers.authenticate(Signers.sign(Wire.of("PUT", "https://host/bucket/key"), _ -> {}));

    /** A request's head: the method and the target, then a header a line. */
    @FuzzTest(maxDuration = DURATION)
    void signature(byte[] input) {
        mayRefuse(() -> {
            RequestHead head = request(input).head();
            Target target = new Addressing("example.com", null).target(head);
            mayRefuse(() -> Router.route(head, target));
            mayRefuse(() -> Peer.of(InetAddress.getLoopbackAddress(), head, List.of(IpRange.parse("127.0.0.0/8"))));
            mayRefuse(() -> Signers.AUTHENTICATOR.authenticateForSts(head, Bytes.EMPTY));
            Signers.AUTHENTICATOR.authenticate(head, target.virtualHosted() ? target.bucket() : null);
        });
    }

    /** The same, then an empty line and a body. */
    @FuzzTest(maxDuration = DURATION)
    void chunked(byte[] input) {
        mayRefuse(() -> {
            Wire wire = request(input);
            Bodies.drain(Payload.open(wire.head(), SIGNED, Bodies.inSlicesOf(wire.body(), 1 + input.length % 50)));
        });
    }

    @FuzzTest(maxDuration = DURATION)
    void form(byte[] input) {
        mayRefuse(() -> readForm(request(input)));
    }

    /** The JSON of a form's policy, which base64 would hide from the fuzzer. */
    @FuzzTest(maxDuration = DURATION)
    void formPolicy(byte[] input) {
        String field = "--b\r\nContent-Disposition: form-data; name=\"%s\"\r\n\r\n%s\r\n";
        String body = field.formatted("key", "k")
                + field.formatted("policy", Base64.getEncoder().encodeToString(input))
                + field.formatted("file", "bytes")
                + "--b--";
        mayRefuse(() -> readForm(Wire.of("POST", "http://host/bucket")
                .with("content-type", "multipart/form-data; boundary=b")
                .withBody(body)));
    }

    @FuzzTest(maxDuration = DURATION)
    void xml(byte[] input) {
        mayRefuse(() ->
                TagSets.ofElements(TagSets.elementsOf(XmlReader.parse(Bytes.wrap(input))), TagSets.OBJECT_TAGS_MAX));
        mayRefuse(() -> {
            Lifecycle lifecycle = LifecycleReader.read(Bytes.wrap(input));
            assertThat(Lifecycle.decode(lifecycle.encode())).isEqualTo(lifecycle);
        });
    }

    @FuzzTest(maxDuration = DURATION)
    void policy(byte[] input) {
        for (Policy.Kind kind : Policy.Kind.values()) {
            mayRefuse(() -> {
                Policy policy = Policy.parse(PolicyText.clean(Bytes.wrap(input)), kind);
                for (String fact : List.of("", "10", "192.0.2.1", "2030-01-01T00:00:00Z")) {
                    policy.judge(new Question(
                            null, Permission.GET_OBJECT, Question.ARN_PREFIX + "bucket/key", (_, _) -> List.of(fact)));
                }
                policy.requireWithin("bucket");
            });
        }
    }

    private static void readForm(Wire wire) {
        PostForm form = PostForm.read(
                wire.head(), Bodies.inSlicesOf(wire.body(), 64), "bucket", Signers.AUTHENTICATOR, Signers.NOW);
        FormUploads.headersOf(form);
        Bodies.drain(form.file());
    }

    /** Holds the input to what the HTTP server lets through: a target that starts with a slash, and a host. */
    private static Wire request(byte[] input) {
        String[] headAndBody = new String(input, ISO_8859_1).split("\n\n", 2);
        String[] lines = headAndBody[0].split("\n", -1);
        String[] start = lines[0].split(" /", 2);
        Map<String, String> headers = new TreeMap<>(Map.of("host", "host"));
        Stream.of(lines)
                .skip(1)
                .map(line -> line.split(": ", 2))
                .filter(field -> field.length == 2)
                .forEach(field -> headers.put(field[0], field[1]));
        return new Wire(
                start[0],
                "/" + (start.length > 1 ? start[1] : ""),
                headers,
                headAndBody.length > 1 ? headAndBody[1] : "");
    }

    private static void mayRefuse(Runnable parser) {
        try {
            parser.run();
        } catch (S3Exception refusal) {
            assertThat(refusal.error()).matches(error -> error.status() < 500 || error == S3Error.NOT_IMPLEMENTED);
        }
    }
}

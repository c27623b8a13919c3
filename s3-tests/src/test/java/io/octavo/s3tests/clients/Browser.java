package io.octavo.s3tests.clients;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Command;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** A headless Chromium with one page, driven through its DevTools protocol. It can reach nothing but loopback. */
public final class Browser implements AutoCloseable, WebSocket.Listener {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final ObjectMapper JSON = new ObjectMapper();

    private final ChildProcess process;
    private final HttpClient http = HttpClient.newHttpClient();
    private final Map<Integer, CompletableFuture<JsonNode>> answers = new ConcurrentHashMap<>();
    private final BlockingQueue<JsonNode> events = new LinkedBlockingQueue<>();
    private final StringBuilder message = new StringBuilder();
    private WebSocket socket;
    private String session;

    public Browser(Path profile) throws IOException {
        this(profile, InetAddress.ofLiteral("127.0.0.1"));
    }

    /** For a server on another loopback address. */
    public Browser(Path profile, InetAddress server) throws IOException {
        // The sandbox cannot run as root, which a container's user is.
        process = new Command(
                        profile.getParent(), Programs.installed("chromium").getFirst())
                .variable("HOME", profile.getParent())
                .arguments("--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run")
                .arguments("--disable-background-networking", "--disable-component-update", "--no-proxy-server")
                .arguments("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE " + server.getHostAddress())
                .arguments("--remote-debugging-port=0", "--user-data-dir=" + profile, "about:blank")
                .start();
    }

    public void open(String url) throws IOException {
        URI devTools = URI.create(process.awaitLine(Pattern.compile("DevTools listening on (\\S+)\\n")));
        socket = http.newWebSocketBuilder().buildAsync(devTools, this).join();
        String page = send("Target.createTarget", Map.of("url", "about:blank"))
                .path("targetId")
                .asText();
        session = send("Target.attachToTarget", Map.of("targetId", page, "flatten", true))
                .path("sessionId")
                .asText();
        send("Page.navigate", Map.of("url", url));
        await().atMost(PATIENCE)
                .until(() -> evaluate("location.href + document.readyState").equals(url + "complete"));
    }

    /** Picks a file in an input, as a person would in the dialog. */
    public void chooseFile(String selector, Path file) throws IOException {
        JsonNode input = send("Runtime.evaluate", Map.of("expression", "document.querySelector('" + selector + "')"));
        send(
                "DOM.setFileInputFiles",
                Map.of("objectId", input.at("/result/objectId").asText(), "files", List.of(file.toString())));
    }

    public String evaluate(String script) throws IOException {
        return send("Runtime.evaluate", Map.of("expression", script))
                .at("/result/value")
                .asText();
    }

    /** What the domains that have been enabled have reported since the last call. */
    public List<JsonNode> takeEvents() {
        List<JsonNode> taken = new ArrayList<>();
        events.drainTo(taken);
        return taken;
    }

    public JsonNode send(String method, Map<String, ?> parameters) throws IOException {
        int id = answers.size() + 1;
        answers.put(id, new CompletableFuture<>());
        Map<String, Object> command = new HashMap<>(Map.of("id", id, "method", method, "params", parameters));
        command.compute("sessionId", (_, _) -> session);
        socket.sendText(JSON.writeValueAsString(command), true).join();
        return answers.get(id)
                .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join()
                .path("result");
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        message.append(text);
        if (last) {
            try {
                JsonNode answer = JSON.readTree(message.toString());
                if (answer.has("method")) {
                    events.add(answer);
                } else {
                    answers.getOrDefault(answer.path("id").asInt(), new CompletableFuture<>())
                            .complete(answer);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            message.setLength(0);
        }
        return WebSocket.Listener.super.onText(from, text, last);
    }

    /** A browser that is asked to quit takes its children along, and stops writing to its profile. */
    @Override
    public void close() throws IOException {
        try (process) {
            if (socket != null) {
                socket.sendText("{\"id\":0,\"method\":\"Browser.close\"}", true).join();
                process.awaitExit();
            }
        } finally {
            http.shutdownNow();
        }
    }
}

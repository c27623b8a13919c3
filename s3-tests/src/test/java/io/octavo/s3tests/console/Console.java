package io.octavo.s3tests.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.s3tests.clients.Browser;
import io.octavo.s3tests.harness.ChildProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;
import software.amazon.awssdk.auth.credentials.AwsCredentials;

/** The console as a person uses it: things are found by what they say, and worked with the mouse and the keys. */
final class Console {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int ATTEMPTS_MAX = 5;
    private static final int TABS_MAX = 40;
    private static final Map<String, Integer> KEY_CODES =
            Map.of("Tab", 9, "Enter", 13, "Escape", 27, "ArrowDown", 40, "/", 191);

    /** Looks only at what can be used: the topmost dialog, or else the page. */
    private static final String FIND = """
            const top = () => [...document.querySelectorAll('dialog[open]')].at(-1) ?? document.body;
            const says = (e) => (e.ariaLabel ?? (e.querySelector('b, span:not(.badge)') ?? e).innerText).split('\\n')[0].trim();
            const find = (area, selector, name) => [...(top().querySelector(area) ?? top()).querySelectorAll(selector)]
                .find((e) => e.checkVisibility() && !e.disabled && !e.closest('[aria-busy]') && says(e) === name);
            """;

    final Browser browser;
    private final String url;

    Console(Browser browser, URI admin) throws IOException {
        this.browser = browser;
        url = admin + "/";
        browser.open(url);
        browser.send("Runtime.enable", Map.of());
        browser.send("Log.enable", Map.of());
        browser.send("Network.enable", Map.of("maxPostDataSize", 1, "maxResourceBufferSize", 1));
        browser.send("Emulation.setFocusEmulationEnabled", Map.of("enabled", true));
        resize(1280, 900);
    }

    void resize(int width, int height) throws IOException {
        browser.send(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    /** Ends any session first. */
    void signIn(AwsCredentials key) throws IOException {
        if (browser.evaluate("localStorage.getItem('x-octavo-token') !== null").equals("true")) {
            awaitTrue("document.querySelector('dialog')?.close() || !document.querySelector('dialog')");
            click("Sign out");
        }
        type("Access key", key.accessKeyId());
        type("Secret key", key.secretAccessKey());
        press("Enter");
        awaitTrue("document.querySelector('nav') && document.querySelector('.page h1')");
    }

    /** Shows a page afresh, even if it is the present one. */
    void go(String fragment) throws IOException {
        browser.evaluate("document.querySelector('.page').replaceChildren(); history.replaceState(null, '', "
                + quoted(fragment) + "); dispatchEvent(new Event('hashchange'))");
        awaitTrue("document.querySelector('.page h1')");
    }

    void click(String name) throws IOException {
        clickIn("", name);
    }

    /** The area is a section, by its name. A click that misses, because the page has just moved, is swallowed and repeated. */
    void clickIn(String area, String name) throws IOException {
        String within = quoted(area.isEmpty() ? ":scope" : "[aria-label='" + area + "']");
        for (int attempt = 1; ; attempt++) {
            String[] point = awaitValue("""
                    (() => {
                      const e = find(%s, 'a, button, label, input', %s);
                      e?.scrollIntoView({ block: 'center' });
                      const box = e?.getBoundingClientRect();
                      const [x, y] = box ? [box.x + Math.min(box.width / 2, 20), box.y + box.height / 2] : [0, 0];
                      if (!e?.contains(document.elementFromPoint(x, y))) return '';
                      addEventListener('click', (click) => {
                        window.missed = !e.contains(click.target);
                        if (missed) click.preventDefault(), click.stopPropagation();
                      }, { capture: true, once: true });
                      return x + ' ' + y;
                    })()""".formatted(within, quoted(name))).split(" ", -1);
            mouse("mousePressed", Double.parseDouble(point[0]), Double.parseDouble(point[1]));
            mouse("mouseReleased", Double.parseDouble(point[0]), Double.parseDouble(point[1]));
            if (!browser.evaluate("window.missed").equals("true")) {
                return;
            }
            assertThat(attempt).as("clicks that missed " + name).isLessThan(ATTEMPTS_MAX);
        }
    }

    /** Presses Tab until the focus is on what says this. */
    void tabTo(String name) throws IOException {
        String there =
                "{" + FIND + "const e = document.activeElement; says(e.labels?.[0] ?? e) === " + quoted(name) + "}";
        awaitTrue("find(':scope', 'a, button, label, input', %s)".formatted(quoted(name)));
        for (int presses = 0; !browser.evaluate(there).equals("true"); presses++) {
            assertThat(presses).as("presses of Tab on the way to " + name).isLessThan(TABS_MAX);
            press("Tab");
        }
    }

    /** The kinds of the controls on the page that a screen reader would have no name for. */
    List<String> namelessControls() throws IOException {
        List<JsonNode> controls = browser.send("Accessibility.getFullAXTree", Map.of())
                .path("nodes")
                .valueStream()
                .filter(node -> node.at("/role/value").asText().matches("button|link|(text|search|check|combo)box"))
                .toList();
        assertThat(controls).isNotEmpty();
        return controls.stream()
                .filter(node -> node.at("/name/value").asText().isBlank())
                .map(node -> node.at("/role/value").asText())
                .toList();
    }

    /** Replaces what a field holds. */
    void type(String label, String text) throws IOException {
        awaitTrue("((e) => e && (e.focus(), e.select(), true))(%s)".formatted(field(label)));
        browser.send("Input.insertText", Map.of("text", text));
    }

    void choose(String label, String option) {
        awaitTrue("((e) => e && ([...e.options].find((o) => o.text === %s).selected = true))(%s)"
                .formatted(quoted(option), field(label)));
    }

    void press(String key) throws IOException {
        String text = key.equals("Enter") ? "\r" : key.length() == 1 ? key : "";
        for (String type : List.of("keyDown", "keyUp")) {
            browser.send(
                    "Input.dispatchKeyEvent",
                    Map.of("type", type, "key", key, "text", text, "windowsVirtualKeyCode", KEY_CODES.get(key)));
        }
    }

    /** Drags files or folders from the desktop, and drops them on the page. */
    void drop(Path... files) throws IOException {
        Map<String, ?> data = Map.of(
                "items",
                List.of(),
                "files",
                Stream.of(files).map(Path::toString).toList(),
                "dragOperationsMask",
                1);
        for (String type : List.of("dragEnter", "dragOver", "drop")) {
            browser.send("Input.dispatchDragEvent", Map.of("type", type, "x", 700, "y", 300, "data", data));
        }
    }

    /** The value beside a copy button. */
    String copyable(String label) {
        return awaitValue(
                "find(':scope', 'button', %s)?.previousSibling.textContent".formatted(quoted("Copy: " + label)));
    }

    void awaitText(String text) {
        awaitTrue("top().innerText.includes(%s)".formatted(quoted(text)));
    }

    void awaitNoDialog() {
        awaitTrue("!document.querySelector('dialog')");
    }

    /** Waits until the table's rows have these names. */
    void awaitRows(String... names) {
        awaitTrue(
                "JSON.stringify([...document.querySelectorAll('.page .name span:not(.badge)')].map((e) => e.textContent)) === JSON.stringify(%s)"
                        .formatted(JSON.valueToTree(names)));
    }

    String text() throws IOException {
        return browser.evaluate("document.body.innerText");
    }

    void awaitTrue(String script) {
        awaitValue("(" + script + ") ? 'yes' : ''");
    }

    /** Saves what the window shows under {@code target/screenshots}. */
    void photograph(String name) throws IOException {
        awaitTrue("!document.querySelector('[aria-busy]') && !document.body.innerText.includes('Loading')");
        mouse("mouseMoved", 0, 0);
        String png =
                browser.send("Page.captureScreenshot", Map.of()).path("data").asText();
        Files.write(
                Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
                Base64.getDecoder().decode(png));
    }

    /** The URLs that the page has asked for since the last call. It checks them as {@link #assertClean} does. */
    List<String> takeRequests() {
        List<JsonNode> events = browser.takeEvents();
        assertClean(events);
        return events.stream()
                .filter(event -> event.at("/method").asText().equals("Network.requestWillBeSent"))
                .map(event -> event.at("/params/request/url").asText())
                .toList();
    }

    /** No script has failed, the page's policy has had nothing to block, and no request has left the origin. */
    void assertClean() {
        assertClean(browser.takeEvents());
    }

    private void assertClean(List<JsonNode> events) {
        assertThat(events)
                .filteredOn(event -> event.at("/method").asText().equals("Runtime.exceptionThrown")
                        || event.at("/params/entry/source").asText().equals("security"))
                .isEmpty();
        assertThat(events)
                .map(event -> event.at("/params/request/url").asText(url).replaceFirst("^blob:", ""))
                .allMatch(requested -> requested.startsWith(url));
    }

    private void mouse(String event, double x, double y) throws IOException {
        browser.send(
                "Input.dispatchMouseEvent", Map.of("type", event, "x", x, "y", y, "button", "left", "clickCount", 1));
    }

    private String awaitValue(String script) {
        try {
            return await().pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(20))
                    .atMost(ChildProcess.PATIENCE)
                    .until(() -> browser.evaluate("{" + FIND + script + "}"), value -> !value.isEmpty());
        } catch (ConditionTimeoutException timeout) {
            try {
                throw new AssertionError("Waited for " + script + " on a page that says:\n" + text(), timeout);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }

    private static String field(String label) {
        return "find(':scope', 'label', %1$s)?.control ?? find(':scope', 'input, textarea', %1$s)"
                .formatted(quoted(label));
    }

    private static String quoted(String text) {
        return JSON.valueToTree(text).toString();
    }
}

package io.octavo.s3tests.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.wire.Admin;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The object browser. */
abstract class ObjectFlows extends Flows {
    private static final byte[] BYTES = {1, 2, 3};
    private static final String MARKUP = "<img src=x onerror=\"window.ran=1\">&amp;";

    @Test
    void aDroppedFolderGoesUpInPartsAndComesBackAsADownloadAndByALink(@TempDir Path files) throws IOException {
        byte[] large = Content.random(2, 17 * Content.MIB);
        Path tree = Files.createDirectories(files.resolve("trip/day 1")).getParent();
        Files.write(tree.resolve("film ü+1.bin"), large);
        Files.write(tree.resolve("day 1/empty"), new byte[0]);
        open("");

        console.drop(tree);
        console.awaitText("Uploaded 2 files");
        console.click("Close the uploads");
        assertThat(bucket.keys()).containsExactly("trip/day 1/empty", "trip/film ü+1.bin");
        assertThat(bucket.head("trip/film ü+1.bin").eTag()).endsWith("-3\"");

        console.click("trip/");
        console.awaitRows("day 1/", "film ü+1.bin");
        console.browser.send(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", files.toString()));
        console.click("Download film ü+1.bin");
        Path saved = files.resolve("film ü+1.bin");
        await().atMost(ChildProcess.PATIENCE).until(() -> saved.toFile().length() == large.length);
        Content.assertSameBytes(Files.readAllBytes(saved), large);

        console.click("Share film ü+1.bin");
        Content.assertSameBytes(
                RawRequest.forUrl(server.endpoint(), "GET", console.copyable("Link"))
                        .send()
                        .expect(200)
                        .body(),
                large);
        console.press("Escape");
        console.click("film ü+1.bin");
        console.click("Show more");
        console.awaitText("1 MiB from 16 MiB");
    }

    @Test
    void anUploadReplacesNothingUnaskedAndOneThatFailsSaysWhyAndLeavesNoParts(@TempDir Path files) throws IOException {
        bucket.put("notes", BYTES);
        open("");

        console.browser.chooseFile("input[name=files]", Files.writeString(files.resolve("notes"), "new"));
        console.awaitText("An object has this name already");
        bucket.assertHolds("notes", BYTES);
        console.click("Replace");
        console.awaitText("Uploaded 1 file");
        bucket.assertHolds("notes", "new".getBytes(UTF_8));

        new Admin(server.endpoint(), server.admin())
                .call("bucket/quota", Map.of("bucket", bucket.name(), "bytes", 2 * Content.MIB));
        console.drop(Files.write(files.resolve("large"), new byte[9 * Content.MIB]));
        console.awaitText("quota");
        assertThat(server.s3()
                        .listMultipartUploads(b -> b.bucket(bucket.name()))
                        .uploads())
                .isEmpty();
        console.click("Close the uploads");
    }

    @Test
    void aLongFolderIsPagedSearchedAndDeleted() throws IOException {
        List<String> names = IntStream.range(0, 130).mapToObj("%03d"::formatted).toList();
        names.parallelStream().forEach(name -> bucket.put("logs/" + name, BYTES));
        List.of("logs/z\u0001", "logs/z\r\n", "logs/z/../..", "logs-kept").forEach(key -> bucket.put(key, BYTES));
        open("?folder=logs/");

        console.awaitRows(names.subList(0, 100).toArray(String[]::new));
        console.takeRequests();
        console.click("Next");
        console.awaitText("Page 2");
        assertThat(console.takeRequests())
                .filteredOn(url -> url.contains("/s3/"))
                .singleElement()
                .asString()
                .contains("max-keys=100&", "continuation-token=");
        assertThat(console.text().lines()).contains("129").doesNotContain("099");
        console.type("Search by prefix", "117");
        console.awaitRows("117");

        console.click(bucket.name());
        console.click("Select logs/");
        console.click("Delete");
        console.awaitText("This cannot be undone");
        console.click("Delete");
        console.awaitRows("logs-kept");
        assertThat(bucket.keys()).containsExactly("logs-kept");
    }

    @Test
    void aDeletedObjectComesBackFromItsVersionsAsEncryptedAsItWas() throws IOException {
        server.s3().putBucketVersioning(b -> b.bucket(bucket.name()).versioningConfiguration(c -> c.status("Enabled")));
        new Admin(server.endpoint(), server.admin()).call("kms/add", Map.of("name", "payroll"));
        bucket.put("report", BYTES, b -> b.serverSideEncryption("aws:kms").ssekmsKeyId("payroll"));
        open("");

        console.click("report");
        console.click("Delete");
        console.awaitText("you can bring them back");
        console.click("Delete");
        console.awaitText("Nothing here yet");
        bucket.assertLacks("report");

        console.click("Versions");
        console.awaitText("Delete marker");
        console.click("Restore this version of report");
        console.click("Restore");
        console.awaitRows("report", "report", "report");
        bucket.assertHolds("report", BYTES);
        assertThat(bucket.head("report").ssekmsKeyId()).endsWith("payroll");
    }

    @Test
    void markupInAKeyInMetadataOrInAnObjectStaysText() throws IOException {
        String page = "<script>window.ran = 1</script>";
        bucket.put(
                "<u>folder/" + MARKUP,
                page.getBytes(UTF_8),
                b -> b.contentType("text/html").metadata(Map.of("note", "<b>bold</b>")));
        open("");

        console.click("<u>folder/");
        console.click(MARKUP);
        console.awaitText(page);
        console.awaitText("<b>bold</b>");
        console.click("Add tag");
        console.type("Name", "a tag");
        console.type("Value", "<i>x</i>");
        console.click("Add");
        console.awaitTrue("document.querySelector('.chip')?.innerText.includes('<i>x</i>')");

        assertThat(console.browser.evaluate(
                        "`${window.ran} ${document.querySelector('body script, u, img[src=x], dd b, .chip i')}`"))
                .isEqualTo("undefined null");
        console.assertClean();
        assertThat(console.browser.evaluate(
                        "try { document.createElement('p').innerHTML = '<b>' } catch (e) { e.name }"))
                .isEqualTo("TypeError");
        console.browser.takeEvents();
    }

    /** The S3 port is the same site to a browser, so the session's cookie goes with what a stored page sends. */
    @Test
    void aStoredPageThatIsOpenedByItsLinkCannotActInTheSession() throws IOException {
        String page = """
                <script>
                const token = localStorage.getItem('x-octavo-token');
                const target = '%s/admin/v1/s3/%s?delete&x-octavo-token=' + token;
                const body = '<Delete><Object><Key>page.html</Key></Object></Delete>';
                const send = (options) => fetch(target, { method: 'POST', credentials: 'include', body, ...options })
                    .then((answer) => answer.type, () => 'blocked');
                Promise.all([send({ mode: 'no-cors' }), send({ headers: { 'x-octavo-token': token } })])
                    .then((outcomes) => (document.title = `ran: ${token} ${outcomes}`));
                </script>""".formatted(server.admin(), bucket.name());
        bucket.put("page.html", page.getBytes(UTF_8), b -> b.contentType("text/html"));
        open("");
        console.click("Share page.html");
        String link = console.copyable("Link");
        console.assertClean();

        try {
            console.browser.send("Page.navigate", Map.of("url", link));
            console.awaitTrue("document.title.startsWith('ran')");
            assertThat(console.browser.evaluate("document.title")).isEqualTo("ran: null opaque,blocked");
            assertThat(bucket.keys()).containsExactly("page.html");
        } finally {
            console.browser.send("Page.navigate", Map.of("url", server.admin() + "/#/buckets"));
            console.awaitTrue("document.querySelector('.page h1')");
            console.browser.takeEvents();
        }
    }

    @Test
    void theKeyboardAloneFindsAndOpensAnObject() throws IOException {
        List.of("a", "b1", "b2").forEach(key -> bucket.put(key, BYTES));
        open("");

        console.press("/");
        console.browser.send("Input.insertText", Map.of("text", "b"));
        console.awaitRows("b1", "b2");
        for (String key : List.of("Tab", "Tab", "Tab", "Tab", "ArrowDown", "Enter")) {
            console.press(key);
        }
        console.awaitTrue("document.querySelector('dialog')?.ariaLabel === 'b2'");
        console.press("Escape");
        console.awaitTrue("document.activeElement.innerText === 'b2'");
    }
}

package io.octavo.s3tests.console;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.clients.Browser;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.S3Client;

/** The console's flows in one browser, on one server. The newcomer's comes first, on the empty store. Needs {@code chromium}. */
class ConsoleTest {
    @TempDir
    static Path folder;

    @AutoClose
    static Browser browser;

    @AutoClose
    static Server server;

    static Store store;
    static Console console;

    @BeforeAll
    static void start() throws IOException {
        browser = new Browser(folder.resolve("profile"));
        store = Store.create(folder, 8);
        server = store.start();
        console = new Console(browser, server.admin());
    }

    @AfterEach
    void nothingWentWrongInThePage() {
        console.assertClean();
    }

    @Test
    void aNewcomerGetsFromNothingToAnUploadAScopedKeyAndAReplacedDisk() throws IOException {
        console.awaitText("OCTAVO_ACCESS_KEY");
        console.type("Access key", Store.ROOT_KEY.accessKeyId());
        console.type("Secret key", "a guess");
        console.click("Sign in");
        console.awaitText("The access key or the secret key is wrong");
        console.signIn(Store.ROOT_KEY);
        console.awaitText("Healthy");
        console.awaitText("8 groups");
        assertThat(console.text()).contains("2 disks", "used on the disks");

        console.click("Create a bucket");
        console.type("Name", "photos");
        console.click("Create bucket");
        console.awaitText("Nothing here yet");
        byte[] bytes = Content.random(1, Content.MIB);
        console.drop(Files.write(folder.resolve("first.bin"), bytes));
        console.awaitText("Uploaded 1 file");
        console.awaitRows("first.bin");
        console.click("Close the uploads");

        console.click("Overview");
        console.awaitTrue(
                "[...document.querySelectorAll('.plot > small')].some((top) => /[KM]iB.s/.test(top.innerText))");
        makeAKeyThatOnlyReads(bytes);
        replaceADiskThatHoldsAPart();
        new TestBucket(server.s3(), "photos").assertHolds("first.bin", bytes);
    }

    private static void makeAKeyThatOnlyReads(byte[] bytes) throws IOException {
        console.click("Make a key for an app");
        console.type("Name", "viewer");
        console.click("Create user and key");
        console.awaitText("at least one bucket");
        console.choose("photos", "Read");
        console.click("Create user and key");
        Endpoint viewer = server.endpoint().withKey(console.copyable("Access key"), console.copyable("Secret key"));
        assertThat(console.copyable("Endpoint")).isEqualTo(viewer.uri().toString());
        console.click("I have copied it");
        console.awaitText("Reads photos");
        try (S3Client client = viewer.syncClient().build()) {
            TestBucket photos = new TestBucket(client, "photos");
            photos.assertHolds("first.bin", bytes);
            assertRefused(403, "AccessDenied", () -> photos.delete("first.bin"));
        }
    }

    private static void replaceADiskThatHoldsAPart() throws IOException {
        List<Path> before = disksOfTheParts();
        assertThat(before).hasSize(6).doesNotHaveDuplicates().isSubsetOf(store.disks());
        Path old = before.getFirst();
        Files.writeString(old.resolve("stray"), "An empty disk would be rebuilt without being asked.");
        for (Path file : Folders.files(old)) {
            if (!file.endsWith("stray")) {
                Files.deleteIfExists(file);
            }
        }

        console.go("#/");
        console.awaitText("8 not whole");
        assertThat(console.text()).contains("Degraded", "1 disk", "Out of service");
        Path fresh = Files.createDirectory(folder.resolve("fresh"));
        console.tabTo(old.getFileName().toString());
        console.press("Enter");
        console.tabTo("Replace");
        console.press("Enter");
        console.tabTo("Path of the new disk");
        console.type(
                "Path of the new disk",
                store.disks().stream()
                        .filter(disk -> !disk.equals(old))
                        .findFirst()
                        .orElseThrow()
                        .toString());
        console.click("Replace disk");
        console.awaitText("is a disk of the store already");
        console.type("Path of the new disk", fresh.toString());
        console.press("Enter");
        console.awaitText("Healthy");

        assertThat(server.report().stateOf(fresh)).isEqualTo("in-service");
        assertThat(disksOfTheParts()).hasSize(6).contains(fresh).doesNotContain(old);
    }

    private static List<Path> disksOfTheParts() throws IOException {
        console.go("#/buckets/photos");
        console.click("first.bin");
        console.awaitText("parity");
        return browser.evaluate(
                        "[...document.querySelectorAll('.stretch li.good')].map((part) => part.title).join('\\n')")
                .lines()
                .map(Path::of)
                .toList();
    }

    @Nested
    class InABucket extends ObjectFlows {}

    @Nested
    class AsAnAdministrator extends SettingFlows {}
}

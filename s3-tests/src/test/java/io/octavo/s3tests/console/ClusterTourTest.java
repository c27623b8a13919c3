package io.octavo.s3tests.console;

import static io.octavo.s3tests.harness.Content.MIB;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.clients.Browser;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.nodes.Cluster;
import io.octavo.s3tests.nodes.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A newcomer's way through the console of four nodes, all from the first. It leaves pictures in {@code target/screenshots}. */
@Tag("long")
class ClusterTourTest {
    private static final int PHOTOS = 48;
    private static final byte[] PHOTO = Content.random(1, 3 * MIB);

    @TempDir
    Path folder;

    private Cluster cluster;
    private List<Node> nodes;
    private Console console;

    @Test
    void fromNothingToAKeyAnUploadAndAReplacedDiskAndThroughTheLossOfNodes() throws IOException {
        try (Cluster running = new Cluster(folder)) {
            cluster = running;
            nodes = cluster.found(4, 2);
            Node door = nodes.getFirst();
            try (Browser browser = new Browser(folder.resolve("profile"), door.host())) {
                console = new Console(browser, door.server().admin());
                browser.send("Emulation.setScrollbarsHidden", Map.of("hidden", true));
                takeTheFirstSteps();
                fillThroughAnotherNode();
                replaceADiskOfAnotherNode();
                lookAround();
                loseNodes();
                console.assertClean();
            }
        }
    }

    private void takeTheFirstSteps() throws IOException {
        console.awaitText("New here?");
        console.photograph("sign-in");
        console.signIn(Store.ROOT_KEY);
        console.awaitText("2 disks or 1 node");
        console.awaitText("First steps");
        console.photograph("first-steps");
        console.click("Create a bucket");
        console.type("Name", "photos");
        console.click("Create bucket");
        console.awaitText("Nothing here yet");
        console.drop(Files.write(folder.resolve("panorama.raw"), Content.random(2, 9 * MIB)));
        console.awaitText("Uploaded 1 file");
        console.awaitRows("panorama.raw");
        console.photograph("uploaded");
        console.click("Close the uploads");
        console.click("Overview");
        console.click("Make a key for an app");
        console.type("Name", "gallery");
        console.choose("photos", "Read");
        console.photograph("new-user");
        console.click("Create user and key");
        console.awaitText("Copy the secret key now");
        console.photograph("new-key");
        console.click("I have copied it");
        console.awaitText("Reads photos");
        console.photograph("user");
    }

    /** No byte leaves the first node, so its plot shows the others' traffic or none. */
    private void fillThroughAnotherNode() throws IOException {
        TestBucket photos = new TestBucket(nodes.get(1).server().s3(), "photos");
        photos.put("README.txt", "Originals, by year.\n".getBytes(UTF_8), b -> b.contentType("text/plain"));
        for (int index = 0; index < PHOTOS; index++) {
            String key = "%d/IMG_%04d.raw".formatted(2023 + index % 4, index);
            photos.put(key, PHOTO);
            photos.assertHolds(key, PHOTO);
        }
        console.go("#/");
        console.awaitTrue("Number(document.querySelector('.plot .series-1 .line')?.getBBox().height) > 10");
        console.awaitText("Healthy");
        console.resize(1280, 812);
        console.photograph("overview");
        console.resize(1280, 900);
    }

    private void replaceADiskOfAnotherNode() throws IOException {
        Node far = nodes.get(2);
        Path fresh = Files.createDirectory(far.store().root().resolve("disk2"));
        console.clickIn("Node " + cluster.status(far).idOf(far), "disk1");
        console.click("Replace");
        console.type("Path of the new disk", fresh.toString());
        console.photograph("replace");
        console.click("Replace disk");
        console.awaitTrue("document.querySelector('.work progress[value], .disk.idle')");
        console.photograph("healing");
        console.awaitText("Drained");
        console.awaitText("Healthy");
        assertThat(far.server().report().stateOf(fresh)).isEqualTo("in-service");
    }

    private void lookAround() throws IOException {
        for (String look : List.of("light", "dark", "phone")) {
            console.resize(look.equals("phone") ? 390 : 1280, look.equals("phone") ? 844 : 900);
            console.go("#/");
            console.awaitText("Latency");
            console.photograph(look + "-overview");
            console.go("#/buckets/photos/settings");
            console.photograph(look + "-settings");
            console.go("#/buckets/photos");
            console.photograph(look + "-objects");
            console.click("panorama.raw");
            console.awaitText("parity");
            console.photograph(look + "-details");
            console.press("Escape");
            console.awaitNoDialog();
            console.click("Switch between light and dark");
        }
        console.click("Switch between light and dark");
        console.resize(1280, 900);
    }

    private void loseNodes() throws IOException {
        nodes.get(3).kill();
        console.go("#/");
        console.awaitText("Node is down");
        console.awaitText("on 3 of 4 nodes");
        assertThat(console.text()).contains("Degraded", "No disk");
        console.photograph("node-down");
        console.go("#/buckets/photos");
        console.click("panorama.raw");
        console.awaitText("disk out");
        console.press("Escape");

        console.go("#/");
        nodes.get(2).kill();
        nodes.get(1).kill();
        console.awaitText("Unavailable");
        console.awaitTrue("document.querySelectorAll('.node .badge.bad').length === 3");
        console.photograph("unavailable");
    }
}

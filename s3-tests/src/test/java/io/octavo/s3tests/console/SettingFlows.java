package io.octavo.s3tests.console;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.LifecycleRule;

/** Buckets' settings, users, and the console's own looks. */
abstract class SettingFlows extends Flows {
    @Test
    void whatIsSetInTheConsoleIsWhatS3SeesAndOtherRulesAreKept() throws IOException {
        S3Client s3 = server.s3();
        LifecycleRule theirs = LifecycleRule.builder()
                .id("theirs")
                .status("Disabled")
                .filter(f -> f.tag(t -> t.key("kind").value("a&b")))
                .expiration(e -> e.days(9000))
                .build();
        s3.putBucketLifecycleConfiguration(b -> b.bucket(bucket.name()).lifecycleConfiguration(c -> c.rules(theirs)));
        open("/settings");
        console.awaitTrue("!document.body.innerText.includes('Loading')");

        console.clickIn("Versions", "Turn on");
        save("Turn on", "Suspend");
        console.clickIn("Object lock", "Turn on");
        console.choose("Retention of new versions", "Governance: users with the right can lift it");
        save("Save", "kept for 30 days");
        console.clickIn("Encryption", "Change");
        console.choose("Encrypt new objects with", "SSE-S3");
        save("Save", "SSE-S3");
        console.clickIn("Lifecycle", "Add rule");
        console.type("For keys that start with", "tmp/");
        console.type("Delete objects after this many days", "7");
        save("Add rule", "delete objects after 7 days");
        console.clickIn("Policy", "Edit");
        console.type("In AWS’s policy language", "{");
        console.click("Save");
        console.awaitText("The policy is not valid");
        console.click("Start from: anyone may read");
        save("Save", "Public");
        console.clickIn("CORS", "Add rule");
        console.type("Origin of the pages", "https://localhost/");
        save("Add rule", "https://localhost may GET, HEAD");
        console.clickIn("Quota", "Change");
        console.type("Limit in GiB", "1.5");
        save("Save", "of 1.5 GiB");

        List<LifecycleRule> rules =
                s3.getBucketLifecycleConfiguration(b -> b.bucket(bucket.name())).rules();
        assertThat(rules).hasSize(2).startsWith(theirs);
        assertThat(rules.getLast().filter().prefix()).isEqualTo("tmp/");
        assertThat(s3.getBucketPolicyStatus(b -> b.bucket(bucket.name()))
                        .policyStatus()
                        .isPublic())
                .isTrue();

        console.clickIn("CORS", "Remove this rule");
        save("Remove rule", "No rules");
        assertRefused(404, "NoSuchCORSConfiguration", () -> s3.getBucketCors(b -> b.bucket(bucket.name())));
        console.click("Delete bucket");
        console.awaitText("its name becomes free");
        save("Delete bucket", "New bucket");
        assertRefused(404, "NoSuchBucket", bucket::keys);
    }

    @Test
    void aVerifiedBucketShowsItsObjectsHashes() throws IOException {
        open("/settings");
        console.awaitTrue("!document.body.innerText.includes('Loading')");
        console.clickIn("Verified streaming", "Turn on");
        save("Turn on", "Turn off");

        String hash = bucket.put("key", new byte[1])
                .sdkHttpResponse()
                .firstMatchingHeader("x-octavo-blake3")
                .orElseThrow();
        open("");
        console.click("key");
        console.awaitText(hash);
        console.press("Escape");
    }

    @Test
    void aDeduplicatedBucketShowsWhatItStores() throws IOException {
        open("/settings");
        console.awaitTrue("!document.body.innerText.includes('Loading')");
        console.clickIn("Deduplication", "Turn on");
        save("Turn on", "0 B are stored as 0 B");
    }

    @Test
    void aBucketIsFilledFromATemplateAndThenCloned() throws IOException {
        TestBucket old = TestBucket.create(server.s3(), bucket.name() + "-old");
        old.put("moved", new byte[] {7});
        open("/settings");
        console.awaitTrue("!document.body.innerText.includes('Loading')");

        console.clickIn("Template", "Set");
        console.type("URL of the old bucket", server.endpoint().uri() + "/" + old.name());
        console.click("Start copying");
        console.awaitText("Nothing has been changed");
        console.type("Its access key", Store.ROOT_KEY.accessKeyId());
        console.type("Its secret key", Store.ROOT_KEY.secretAccessKey());
        save("Start copying", "1 object moved in");

        console.clickIn("Clone", "Clone");
        console.type("Name of the new bucket", bucket.name() + "-clone");
        save("Clone bucket", "It was cloned from " + bucket.name());
        new TestBucket(server.s3(), bucket.name() + "-clone").assertHolds("moved", new byte[] {7});
    }

    @Test
    void aUserSeesOnlyWhatItsPolicyAllowsUntilItsKeyIsRevoked() throws IOException {
        Admin admin = new Admin(server.endpoint(), server.admin());
        TestBucket hidden = TestBucket.create(server.s3(), bucket.name() + "-hidden");
        bucket.put("readable", new byte[1]);
        Endpoint user = admin.newUser();
        String name = user.key().accessKeyId();
        console.go("#/users/" + name);
        console.click("Change");
        console.click("Chosen buckets");
        console.choose(bucket.name(), "Read");
        save("Save", "Reads " + bucket.name());

        console.signIn(user.key());
        console.awaitRows(bucket.name());
        assertThat(console.text()).doesNotContain("Overview", "Users and keys", "New bucket");
        open("");
        console.click("readable");
        console.awaitText("ETag");
        assertThat(console.text()).contains("Download").doesNotContain("Upload", "Delete", "Where its parts lie");
        open("/settings");
        console.awaitText("Object lock");
        assertThat(console.text()).doesNotContain("Policy", "Quota", "Turn on");
        console.go("#/buckets/" + hidden.name());
        console.awaitText("This key may not list the bucket");

        admin.call("user/revoke", Map.of("name", name, "accessKey", name));
        console.click("Buckets");
        console.awaitText("Your session has ended");
    }

    @Test
    void aKeyThatMayOnlyUploadCanDoThat(@TempDir Path files) throws IOException {
        Endpoint user = new Admin(server.endpoint(), server.admin())
                .newUser("'Effect':'Allow','Action':'s3:PutObject','Resource':'arn:aws:s3:::" + bucket.name() + "/*'");
        console.go("#/buckets");
        console.signIn(user.key());

        console.click("Open by name");
        console.type("Bucket", bucket.name());
        console.press("Enter");
        console.awaitText("It may upload");
        console.drop(Files.write(files.resolve("report"), new byte[] {7}));
        console.awaitText("Uploaded 1 file");
        bucket.assertHolds("report", new byte[] {7});
    }

    @Test
    void aKeyIsAddedAndRevokedAndItsUserDisabledAndRemoved() throws IOException {
        Admin admin = new Admin(server.endpoint(), server.admin());
        String name = admin.newUser().key().accessKeyId();
        console.go("#/users/" + name);

        console.click("Add key");
        String added = console.copyable("Access key");
        save("I have copied it", added);
        console.click("Revoke " + name);
        console.click("Revoke key");
        console.awaitTrue("document.querySelectorAll('.rules li').length === 1");
        console.click("Disable");
        save("Disable user", "This user is disabled");

        JsonNode user = admin.call("user/show", Map.of("name", name));
        assertThat(user.get("accessKeys")).map(JsonNode::asText).containsExactly(added);
        assertThat(user.get("enabled").asBoolean()).isFalse();
        console.click("Remove");
        save("Remove user", "New user");
        admin.request("user/show", Map.of("name", name)).signed().send().expect(404);
    }

    @Test
    void everyPageFitsAPhoneNamesItsControlsAndHasADarkSide() throws IOException {
        bucket.put("a-long-name-without-a-space-".repeat(8), new byte[1]);
        String objects = "#/buckets/" + bucket.name();
        console.resize(360, 740);
        try {
            for (String page : List.of("#/", "#/buckets", objects, objects + "/settings", "#/users")) {
                console.go(page);
                console.awaitTrue("!document.body.innerText.includes('Loading')");
                assertThat(console.browser.evaluate(
                                "document.documentElement.scrollWidth - document.documentElement.clientWidth"))
                        .as("the overflow of " + page)
                        .isEqualTo("0");
                assertThat(console.namelessControls()).as("on " + page).isEmpty();
            }
        } finally {
            console.resize(1280, 900);
        }

        String background = "getComputedStyle(document.body).backgroundColor";
        String light = console.browser.evaluate(background);
        console.click("Switch between light and dark");
        assertThat(console.browser.evaluate(background)).isNotEqualTo(light);
        console.click("Switch between light and dark");
        assertThat(console.browser.evaluate(background)).isEqualTo(light);
    }

    private void save(String button, String outcome) throws IOException {
        console.awaitTrue("document.querySelector('dialog[open]')");
        console.click(button);
        console.awaitNoDialog();
        console.awaitText(outcome);
    }
}

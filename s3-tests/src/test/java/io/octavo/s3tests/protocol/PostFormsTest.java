package io.octavo.s3tests.protocol;

import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.wire.PostForm;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PostFormsTest extends SharedServerTest {
    private static final byte[] FILE = Content.random(1, 2000);

    @Test
    void aFormStoresItsFileUnderTheNameThatTheBrowserGives() throws IOException {
        byte[] large = Content.random(2, 9 * MIB);

        RawResponse answer = form().field("key", "up/${filename}")
                .condition("[\"starts-with\", \"$key\", \"up/\"]")
                .fixed("Content-Type", "image/png")
                .fixed("x-amz-meta-by", "form")
                .signV4()
                .submit("a photo.png", large);

        assertThat(answer.expect(204).header("etag")).isEqualTo(Content.etag(large));
        bucket.assertHolds("up/a photo.png", large);
        assertThat(bucket.head("up/a photo.png").contentType()).isEqualTo("image/png");
        assertThat(bucket.head("up/a photo.png").metadata()).isEqualTo(Map.of("by", "form"));
    }

    @Test
    void aFormMayBeSignedWithVersion2() throws IOException {
        form().fixed("key", "key").signV2().submit("file", FILE).expect(204);

        bucket.assertHolds("key", FILE);
    }

    @Test
    void aFormChoosesItsAnswer() throws IOException {
        RawResponse created = form().fixed("key", "key")
                .fixed("success_action_status", "201")
                .signV4()
                .submit("file", FILE);
        RawResponse redirected = form().fixed("key", "key")
                .fixed("success_action_redirect", "https://app.octavo.test/done")
                .signV4()
                .submit("file", FILE);

        assertThat(created.expect(201).text()).contains("<PostResponse", "<Key>key</Key>");
        assertThat(redirected.expect(303).header("location"))
                .startsWith("https://app.octavo.test/done?")
                .contains("key=key");
    }

    @Test
    void everyConditionOfThePolicyIsEnforced() throws IOException {
        for (PostForm form : List.of(
                form().fixed("key", "key").signV4().field("key", "other"),
                form().field("key", "down/x")
                        .condition("[\"starts-with\", \"$key\", \"up/\"]")
                        .signV4(),
                form().fixed("key", "key")
                        .condition("[\"eq\", \"$Content-Type\", \"a/b\"]")
                        .signV4(),
                form().fixed("key", "key").field("x-amz-meta-unlisted", "1").signV4(),
                form().fixed("key", "key")
                        .expiring(Instant.now().minusSeconds(60))
                        .signV4(),
                form().fixed("key", "key"))) {
            form.submit("file", FILE).expectError(403, "AccessDenied");
        }
        assertThat(bucket.keys()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, 1999, EntityTooLarge", "2001, 5000, EntityTooSmall"})
    void theFileMustFitTheLengthRange(int least, int most, String code) throws IOException {
        form().fixed("key", "key")
                .condition("[\"content-length-range\", " + least + ", " + most + "]")
                .signV4()
                .submit("file", FILE)
                .expectError(400, code);

        bucket.assertLacks("key");
    }

    @Test
    void aFormSignedWithAWrongSecretIsRefused() throws IOException {
        Endpoint wrong = endpoint.withKey(endpoint.key().accessKeyId(), "wrong");

        new PostForm(wrong, bucket.name())
                .fixed("key", "key")
                .signV4()
                .submit("file", FILE)
                .expectError(403, "SignatureDoesNotMatch");
        new PostForm(wrong, bucket.name())
                .fixed("key", "key")
                .signV2()
                .submit("file", FILE)
                .expectError(403, "SignatureDoesNotMatch");

        bucket.assertLacks("key");
    }

    private PostForm form() {
        return new PostForm(endpoint, bucket.name());
    }
}

package io.octavo.gateway.form;

import static io.octavo.gateway.error.Refusals.assertRefused;
import static io.octavo.gateway.form.Forms.field;
import static io.octavo.gateway.form.Forms.file;
import static io.octavo.gateway.form.Forms.form;
import static io.octavo.gateway.form.Forms.part;
import static io.octavo.gateway.form.Forms.read;
import static io.octavo.gateway.form.Forms.upload;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Bodies;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.Mutations;
import io.octavo.gateway.request.RawText;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PostFormTests {
    private static final String KEY = field("key", "${filename}");
    private static final String NEAR_MISSES = "\r\n\r\n----b0undar\r\r\n---b0undary\n----b0undary\0ÿ\r\n--";
    private static final String FORM =
            "preamble\r\n" + form(KEY, field("X-Amz-Meta-Note", "ü"), file(NEAR_MISSES), field("submit", "Go"));

    @Test
    void readsAFormWhereverItIsSplit() {
        for (int split = 0; split <= FORM.length(); split++) {
            for (Body body : List.of(Bodies.splitAt(FORM, split), Bodies.inSlicesOf(FORM, split + 1))) {
                PostForm form = read(body);
                assertThat(form.key()).isEqualTo("cat.png");
                assertThat(form.field("x-amz-meta-NOTE")).isEqualTo("ü");
                assertThat(Bodies.drain(form.file())).isEqualTo(NEAR_MISSES);
                assertThat(form.field("submit")).isNull();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 65_536, 500_000})
    void streamsAFileOfAnySize(int size) {
        String content = NEAR_MISSES.repeat(size / NEAR_MISSES.length() + 1).substring(0, size);
        assertThat(upload(form(KEY, file(content)))).isEqualTo(content);
    }

    @Test
    void refusesAFormThatIsCutShortAnywhere() {
        for (int length = 0; length < FORM.length() - "\r\n".length(); length++) {
            String cut = FORM.substring(0, length);
            assertRefused(S3Error.MALFORMED_POST_REQUEST, () -> upload(cut));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "name=\"file\"; filename=\"C:\\Users\\ann\\a; b=ü.txt\" | a; b=ü.txt",
                "filename=\"../say \\\"hi\\\"\"; NAME=File | say \"hi\"",
                "name=file; filename=\"=?utf-8?B?w7w=?=\"; filename*=utf-8''%C3%BC | ü",
                "name=file; filename=\"${filename}$1\" | ${filename}$1",
                "name=file | ''"
            })
    void putsTheNameOfTheFileIntoTheKey(String disposition, String filename) {
        assertThat(read(form(field("key", "up/${filename}"), part(disposition, "x")))
                        .key())
                .isEqualTo("up/" + filename);
    }

    @Test
    void offersFieldsAsTheHeadersOfAPut() {
        Headers headers = read(form(
                        KEY,
                        field("acl", "private"),
                        field("Content-Type", "a/b"),
                        field("x-amz-meta-a", "1"),
                        field("x-amz-meta-a", "ü"),
                        field("tagging", "<Tagging>\n</Tagging>"),
                        file("x")))
                .headers();
        assertThat(headers.names()).containsExactly("x-amz-acl", "content-type", "x-amz-meta-a");
        assertThat(headers.get("x-amz-meta-a")).isEqualTo(RawText.of("1,ü"));
        assertRefused(
                S3Error.INVALID_ARGUMENT,
                () -> read(form(KEY, field("Content-Type", "a\r\nSet-Cookie: b"), file("x"))));
    }

    @Test
    void holdsTheFileToAChecksumAmongTheFields() {
        String checksum = field("x-amz-checksum-crc32", "NhCmhg==");
        assertThat(upload(form(KEY, checksum, file("hello")))).isEqualTo("hello");
        assertRefused(S3Error.BAD_DIGEST, () -> upload(form(KEY, checksum, file("jello"))));
    }

    @Test
    void needsOneKeyAndThenOneFile() {
        assertRefused(S3Error.INVALID_ARGUMENT, () -> read(form(file("x"), KEY)));
        assertRefused(S3Error.INVALID_ARGUMENT, () -> read(form(KEY, KEY, file("x"))));
        assertRefused(S3Error.INCORRECT_NUMBER_OF_FILES_IN_POST_REQUEST, () -> read(form(KEY)));
        assertRefused(S3Error.INCORRECT_NUMBER_OF_FILES_IN_POST_REQUEST, () -> upload(form(KEY, file("x"), file("y"))));
    }

    @Test
    void refusesAFieldThatIsNotUtf8() {
        assertThat(assertRefused(S3Error.MALFORMED_POST_REQUEST, () -> read(form(part("name=key", "ü"), file("x")))))
                .hasMessageContaining("key is not UTF-8");
    }

    @Test
    void boundsEverythingButTheFile() {
        String big = "x".repeat(21_000);
        for (String form : List.of(
                big + FORM,
                FORM + big,
                form(KEY, field("a", big), file("x")),
                form(KEY, field("x-ignore-a", "").repeat(400), file("x")),
                form(KEY, file("x"), field("a", big)),
                form(field("key", "${filename}".repeat(100)), part("name=file; filename=" + "n".repeat(300), "x")))) {
            assertRefused(S3Error.MAX_POST_PRE_DATA_LENGTH_EXCEEDED, () -> upload(form));
        }
    }

    @ParameterizedTest
    @CsvSource({"application/x-www-form-urlencoded, PRECONDITION_FAILED", "multipart/form-data, MALFORMED_POST_REQUEST"
    })
    void refusesAnotherContentTypeBeforeReading(String type, S3Error expected) {
        assertRefused(expected, () -> new FormReader(type, Bodies.UNTOUCHABLE));
    }

    @Test
    void survivesDamage() {
        Mutations.survive(
                random -> Bodies.drain(read(Bodies.inSlicesOf(Mutations.mutate(FORM, random), 1 + random.nextInt(100)))
                        .file()));
        Mutations.survive(random -> new FormReader(
                        Mutations.mutate("multipart/form-data; a=b; boundary=\"--b0undary\"", random),
                        Bodies.whole(FORM))
                .readPrelude());
    }
}

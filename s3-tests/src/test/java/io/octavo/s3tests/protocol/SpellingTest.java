package io.octavo.s3tests.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** XML, dates and metadata are read leniently, and written as AWS writes them. */
class SpellingTest extends SharedServerTest {
    @Test
    void aListingIsSpelledAsAwsSpellsIt() throws IOException {
        bucket.put("a b+c", new byte[1]);

        String xml = request("GET", "?encoding-type=url&list-type=2")
                .signed()
                .send()
                .expect(200)
                .text();

        assertThat(xml)
                .contains(
                        "<ListBucketResult xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\">", "<Key>a%20b%2Bc</Key>")
                .containsPattern("<LastModified>\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{3}Z</LastModified>");
    }

    @Test
    void datesInHeadersHaveAFixedWidth() throws IOException {
        bucket.put("key", new byte[1]);

        RawResponse head = request("HEAD", "key").signed().send().expect(200);

        assertThat(List.of(head.header("last-modified"), head.header("date")))
                .allMatch(date -> date.matches("\\w{3}, \\d\\d \\w{3} \\d{4} \\d\\d:\\d\\d:\\d\\d GMT"));
    }

    @Test
    void anErrorNamesItsRequest() throws IOException {
        RawResponse error = request("GET", "%3Cb%3E").signed().send().expectError(404, "NoSuchKey");

        assertThat(error.text())
                .contains("<RequestId>" + error.header("x-amz-request-id") + "</RequestId>")
                .doesNotContain("<b>");
        assertThat(error.header("content-type")).startsWith("application/xml");
    }

    @Test
    void metadataThatIsNotAsciiComesBackAsAnEncodedWord() throws IOException {
        String word = "=?UTF-8?B?" + Content.base64("日本語".getBytes(UTF_8)) + "?=";

        request("PUT", "key")
                .header("x-amz-meta-raw", "日本語")
                .header("x-amz-meta-encoded", word)
                .body(new byte[1])
                .signed()
                .send()
                .expect(200);

        assertThat(bucket.head("key").metadata()).isEqualTo(Map.of("raw", word, "encoded", word));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16, false", "ISO-8859-1, false"})
    void xmlIsReadInTheEncodingThatItDeclares(String encoding, boolean byteOrderMark) throws IOException {
        bucket.put("é", new byte[1]);
        String xml = (byteOrderMark ? "\ufeff" : "") + "<?xml version=\"1.0\" encoding=\"" + encoding + "\"?>\n"
                + "<Delete>\n  <Object>\n    <Key>é</Key>\n  </Object>\n</Delete>\n";

        delete(xml.getBytes(Charset.forName(encoding))).expect(200);

        bucket.assertLacks("é");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<!DOCTYPE Delete [<!ENTITY k \"key\">]><Delete><Object><Key>&k;</Key></Object></Delete>",
                "<Delete><Object><Key>key</Key></Object>",
                "not XML"
            })
    void entitiesAndBrokenXmlAreRefused(String xml) throws IOException {
        bucket.put("key", new byte[1]);

        delete(xml.getBytes(UTF_8)).expectError(400, "MalformedXML");

        assertThat(bucket.keys()).containsExactly("key");
    }

    private RawResponse delete(byte[] xml) throws IOException {
        return request("POST", "?delete")
                .header("content-md5", Content.base64(Content.digest("MD5", xml)))
                .body(xml)
                .signed()
                .send();
    }

    private RawRequest request(String method, String key) {
        return new RawRequest(endpoint, method, bucket.path(key));
    }
}

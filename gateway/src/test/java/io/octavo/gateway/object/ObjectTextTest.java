package io.octavo.gateway.object;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Attributes.Field;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RawText;
import io.octavo.gateway.route.Target;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ObjectTextTest {
    private static Attributes read(Map<String, String> headers) {
        return ObjectHeaders.read(Headers.of(headers.entrySet()), UserId.ROOT);
    }

    @Test
    void storesOnlyTheHeadersThatDescribeTheObject() {
        Attributes attributes = read(Map.of(
                "Content-Encoding", "aws-chunked,gzip", "X-Amz-Meta-Name", RawText.of("é"), "Authorization", "secret"));

        assertThat(attributes.headers()).containsExactly(new Field("content-encoding", "gzip"));
        assertThat(attributes.metadata()).containsExactly(new Field("name", "é"));
    }

    @Test
    void allowsTwoKilobytesOfMetadata() {
        assertThat(read(Map.of("x-amz-meta-a", "v".repeat(2047))).metadata()).hasSize(1);
        assertThatThrownBy(() -> read(Map.of("x-amz-meta-a", "v".repeat(2048)))).hasMessageContaining("2 KB");
    }

    @Test
    void sendsOtherThanAsciiAsShortEncodedWordsOfWholeCharacters() {
        String text = "a" + "日本😀".repeat(30);

        List<String> words = List.of(MetadataText.toHeader(text).split(" "));

        assertThat(words).allMatch(word -> word.length() <= 75 && word.startsWith("=?UTF-8?B?") && word.endsWith("?="));
        assertThat(words.stream()
                        .map(word ->
                                new String(Base64.getDecoder().decode(word.substring(10, word.length() - 2)), UTF_8))
                        .collect(Collectors.joining()))
                .isEqualTo(text);
    }

    @Test
    void readsMetadataThatIsNotUtf8AsLatin1() {
        assertThat(MetadataText.fromHeader("café")).isEqualTo("café");
    }

    @Test
    void decodesTheSourceOfACopyOnce() {
        assertThat(CopySource.parse("/b/a%3FversionId%3D1%2520?versionId=null"))
                .isEqualTo(new CopySource.Address(new Target("b", "a?versionId=1%20", false), "null"));
        assertThat(CopySource.parse("b%2Fk")).isEqualTo(new CopySource.Address(new Target("b", "k", false), null));
        assertThatThrownBy(() -> CopySource.parse("/b/")).hasMessageContaining("bucket/key");
    }

    @Test
    void redirectsAFormOnlyToAWebAddress() {
        Target target = new Target("b", "a b", false);

        assertThat(FormUploads.redirect("https://app.test/done?x=1#top", target, "\"e\""))
                .isEqualTo("https://app.test/done?x=1&bucket=b&key=a%20b&etag=%22e%22#top");
        assertThat(FormUploads.redirect("javascript:alert(1)", target, "e")).isNull();
        assertThat(FormUploads.redirect("http://app.test/\r\nSet-Cookie: a", target, "e"))
                .isNull();
    }
}

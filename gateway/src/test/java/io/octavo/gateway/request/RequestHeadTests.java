package io.octavo.gateway.request;

import static io.octavo.gateway.error.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.error.S3Error;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RequestHeadTests {
    private static RequestHead head(String target) {
        return Wire.of("GET", "http://localhost/").withTarget(target).head();
    }

    @Test
    void decodesThePathOnceAndNeverNormalisesIt() {
        assertThat(head("/b//a%2520+%C3%BC/../.%2F").path()).isEqualTo("/b//a%20+ü/.././");
        assertThat(head(RawText.of("/b/ü😀")).path()).isEqualTo("/b/ü😀");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/%", "/%4", "/%zz", "/%+1", "/%FF", "/%C3", "/%C0%AF", "/%ED%A0%80", "/ü", "/€", "/?a=%FF"})
    void refusesWhatIsNotPercentEncodedUtf8(String target) {
        assertRefused(S3Error.INVALID_URI, () -> head(target));
    }

    @Test
    void splitsTheQueryOnAmpersandsOnly() {
        assertThat(head("/?z=a;b=c&&acl&p=1+%2B%26&z=").parameters())
                .containsExactly(
                        new Parameter("z", "a;b=c"),
                        new Parameter("acl", ""),
                        new Parameter("p", "1 +&"),
                        new Parameter("z", ""));
    }

    @Test
    void appliesAmzParametersAsHeadersUnlessTheHeaderWasSent() {
        RequestHead head = Wire.of("PUT", "http://h/b/k?X-Amz-Meta-A=%C3%BC&x-amz-acl=public-read&X-Amz-Date=1&range=2")
                .with("x-amz-acl", "private")
                .head();
        assertThat(head.headers().names()).containsExactlyInAnyOrder("host", "x-amz-acl", "x-amz-meta-a");
        assertThat(head.header("x-amz-meta-a")).isEqualTo(RawText.of("ü"));
        assertThat(head.header("X-Amz-Acl")).isEqualTo("private");
        assertThat(head.sentHeaders().has("x-amz-meta-a")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/?x-amz-meta-a=1%0D%0Ab:2", "/?x-amz-meta-a%3Ab=1", "/?x-amz-meta-%C3%BC=1"})
    void refusesAnAmzParameterThatCouldNotBeAHeader(String target) {
        assertRefused(S3Error.INVALID_ARGUMENT, () -> head(target));
    }

    @Test
    void joinsRepeatedHeadersInAnyCase() {
        assertThat(Headers.of(List.of(Map.entry("A", "1"), Map.entry("a", "2"))).get("A"))
                .isEqualTo("1,2");
    }

    @Test
    void escapesAllButUnreservedCharacters() {
        assertThat(PercentEncoding.encode("aZ0-._~ +*/ü")).isEqualTo("aZ0-._~%20%2B%2A%2F%C3%BC");
        assertThat(PercentEncoding.encodePath("a/b c")).isEqualTo("a/b%20c");
    }
}

package io.octavo.gateway.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RequestHead;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressingTest {
    private final Addressing addressing = new Addressing("Example.test", URI.create("https://s3.example.test"));

    @ParameterizedTest
    @CsvSource({
        "127.0.0.1:9000, /b/dir/k, b, dir/k",
        "[::1], /b/k, b, k",
        "localhost:9000, /b//k/../%252F+, b, /k/../%2F+",
        "b.localhost:9000, /dir/k, b, dir/k",
        "a.b.EXAMPLE.test, /, a.b, ''",
        "example.test, /b, b, ''",
        "s3.example.test, /b/k, b, k",
        "notexample.test, /b/k, b, k"
    })
    void findsTheBucketInTheHostOrThePath(String host, String path, String bucket, String key) {
        Target target = addressing.target(new RequestHead("GET", path, "", Headers.of(List.of()), host, false));

        assertThat(List.of(target.bucket(), target.key())).containsExactly(bucket, key);
    }

    @Test
    void measuresKeysInBytes() {
        Target.checkKeyLength("é".repeat(512));

        assertThatThrownBy(() -> Target.checkKeyLength("日".repeat(342))).hasMessageContaining("1,024");
    }
}

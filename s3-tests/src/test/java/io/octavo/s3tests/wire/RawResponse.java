package io.octavo.s3tests.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Map;

/** An answer as it arrived, with header names in lower case. */
public record RawResponse(int status, Map<String, String> headers, ByteBuffer content) {
    public String header(String name) {
        assertThat(headers).containsKey(name);
        return headers.get(name);
    }

    public byte[] body() {
        byte[] bytes = new byte[content.remaining()];
        content.get(0, bytes);
        return bytes;
    }

    public String text() {
        return new String(body(), UTF_8);
    }

    public RawResponse expect(int expectedStatus) {
        assertThat(status).as(() -> "status of " + text()).isEqualTo(expectedStatus);
        return this;
    }

    public RawResponse expectError(int expectedStatus, String code) {
        assertThat(text()).contains("<Code>" + code + "</Code>");
        return expect(expectedStatus);
    }
}

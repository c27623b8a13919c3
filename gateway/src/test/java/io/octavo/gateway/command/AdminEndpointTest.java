package io.octavo.gateway.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdminEndpointTest {
    @ParameterizedTest
    @CsvSource({
        ":9001, http://127.0.0.1:9001/x",
        "http://node:9001/, http://node:9001/x",
        "https://node, https://node:443/x",
        "https://[::1], https://[::1]:443/x",
        "https://[::1]:9443, https://[::1]:9443/x"
    })
    void isAnAddressOrAUrl(String text, String uri) {
        assertThat(AdminEndpoint.parse(text).uri("/x")).hasToString(uri);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"node", "ftp://node:21", "https://node/path", "https://node:70000", "https://a:hunter2@node"})
    void anythingElseIsRefusedAndNotQuoted(String text) {
        assertThatThrownBy(() -> AdminEndpoint.parse(text))
                .hasMessageContaining("https://HOST:PORT")
                .hasMessageNotContaining("hunter2");
    }
}

package io.octavo.gateway.listing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.gateway.error.S3Exception;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PagingTest {
    @Test
    void aTokenCarriesAnyKeyInCharactersThatNeedNoEncoding() {
        String key = "a b+/\1😀???>>>";
        String token = ContinuationToken.encode(key);

        assertThat(token).matches("[A-Za-z0-9_-]+");
        assertThat(ContinuationToken.decode(token)).isEqualTo(key);
    }

    @Test
    void aTokenOfVersion1IsSpelledAsItsGoldenFileSays() throws IOException {
        assertThat(Files.readAllLines(Path.of("src/test/resources/golden/continuation-v1.txt")))
                .containsExactly(ContinuationToken.encode("photos/é?.jpg"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"photos/a.jpg", "2YQ", "1_w", "1Y"})
    void refusesATokenThatNoListingGave(String token) {
        assertThatThrownBy(() -> ContinuationToken.decode(token)).isInstanceOf(S3Exception.class);
    }

    @Test
    void urlEncodingSpellsASpaceAsPercent20() {
        assertThat(new PageRequest("", "", 1, true).spell("a b+c/é")).isEqualTo("a%20b%2Bc/%C3%A9");
    }
}

package io.octavo.gateway.request;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HttpDatesTests {
    private static final Instant TIME = Instant.parse("1994-11-06T08:49:07Z");

    @Test
    void spellsDatesAsAwsDoes() {
        assertThat(HttpDates.format(TIME)).isEqualTo("Sun, 06 Nov 1994 08:49:07 GMT");
        assertThat(HttpDates.formatIso(TIME.plusMillis(50))).isEqualTo("1994-11-06T08:49:07.050Z");
        assertThat(HttpDates.formatCompact(TIME)).isEqualTo("19941106T084907Z");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Sun, 06 Nov 1994 08:49:07 GMT",
                "Sun, 06 Nov 1994 08:49:07 +0000",
                "Sun, 6 Nov 1994 09:49:07 +0100",
                "Sunday, 06-Nov-94 08:49:07 GMT",
                "Sun Nov  6 08:49:07 1994"
            })
    void readsEverySpellingOfHttp(String text) {
        assertThat(HttpDates.parse(text)).isEqualTo(TIME);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "Bad Date",
                "Sun, 31 Nov 1994 08:49:07 GMT",
                "Sun, 06 Now 1994 08:49:07 GMT",
                "19941306T084907Z",
                "19941106T084907Z "
            })
    void answersNullToWhatIsNoDate(String text) {
        assertThat(HttpDates.parse(text)).isNull();
        assertThat(HttpDates.parseCompact(text)).isNull();
    }

    @Test
    void readsBackWhatItWrites() {
        new Random(1)
                .longs(2000, 0, 8_000_000_000L)
                .mapToObj(Instant::ofEpochSecond)
                .forEach(time -> {
                    assertThat(HttpDates.parse(HttpDates.format(time))).isEqualTo(time);
                    assertThat(HttpDates.parseCompact(HttpDates.formatCompact(time)))
                            .isEqualTo(time);
                    assertThat(Instant.parse(HttpDates.formatIso(time))).isEqualTo(time);
                });
    }
}

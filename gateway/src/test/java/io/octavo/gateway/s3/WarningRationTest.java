package io.octavo.gateway.s3;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class WarningRationTest {
    @Test
    void allowsFiveWarningsAtOnceAndThenOneASecond() {
        WarningRation ration = new WarningRation();
        assertThat(LongStream.range(0, 2500).filter(millis -> ration.allows((millis - 1000) * 1_000_000)))
                .containsExactly(0L, 1L, 2L, 3L, 4L, 1000L, 2000L);
    }
}

package io.octavo.gateway.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
    private final StringWriter err = new StringWriter();
    private long nanos;

    private void work(int columns) {
        try (ProgressBar bar = new ProgressBar(new PrintWriter(err), new Terminal(false, columns), () -> nanos)) {
            for (int second = 1; second <= 4; second++) {
                nanos += Duration.ofSeconds(1).toNanos();
                bar.show(second / 4.0, "Healing\033 a disk");
            }
        }
    }

    @Test
    void aTerminalGetsOneLineThatFitsAndIsErased() {
        work(36);
        assertThat(err.toString().split("\r\033\\[K", -1))
                .containsExactly(
                        "",
                        "[#####...............]  25% Healing",
                        "[##########..........]  50% Healing",
                        "[###############.....]  75% Healing",
                        "[####################] 100% Healing",
                        "");
    }

    @Test
    void aLogGetsAPlainLineNowAndThen() {
        work(0);
        assertThat(err.toString().lines()).containsExactly(" 50% Healing  a disk", "100% Healing  a disk");
    }
}

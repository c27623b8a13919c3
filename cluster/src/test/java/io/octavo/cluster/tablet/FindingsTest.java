package io.octavo.cluster.tablet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class FindingsTest {
    private final Findings findings = new Findings();

    @Test
    void recallsWhatWasFoundUntilAChangeBegins() {
        assertThat(ask("old")).hasValue("old");
        assertThat(ask("unread")).hasValue("old");

        findings.forgetAround(() -> assertThat(ask("midway")).hasValue("midway"));

        assertThat(ask("new")).hasValue("new");
    }

    @Test
    void doesNotKeepAnAnswerThatAChangeHasOvertaken() {
        Optional<String> overtaken = findings.recall("question", () -> {
            findings.forgetAround(() -> {});
            return Optional.of("old");
        });

        assertThat(overtaken).hasValue("old");
        assertThat(ask("new")).hasValue("new");
    }

    /** Anyone can ask for names that do not exist, and would push out those that do. */
    @Test
    void doesNotKeepAnAbsence() {
        assertThat(findings.recall("question", Optional::empty)).isEmpty();
        assertThat(ask("found")).hasValue("found");
    }

    private Optional<String> ask(String inTheTable) {
        return findings.recall("question", () -> Optional.of(inTheTable));
    }
}

package io.octavo.cluster.lock;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.lock.Retention.Mode;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LockTest {
    private static final Instant UNTIL = Instant.parse("2030-01-01T00:00:00Z");

    @ParameterizedTest
    @CsvSource({
        // mode, hold, milliseconds from now until it ends, bypass, whether removal is forbidden
        "COMPLIANCE, OFF, 1, true, true",
        "COMPLIANCE, OFF, 0, false, false",
        "GOVERNANCE, OFF, 1, false, true",
        "GOVERNANCE, OFF, 1, true, false",
        "GOVERNANCE, ON, 0, true, true"
    })
    void aRetentionBindsUntilItsTimeAndAHoldAlways(
            Mode mode, Lock.LegalHold hold, long left, boolean bypass, boolean forbidden) {
        assertThat(new Lock(new Retention(mode, UNTIL), hold).forbidsRemoval(UNTIL.minusMillis(left), bypass))
                .isEqualTo(forbidden);
    }

    @ParameterizedTest
    @CsvSource({
        // mode, next mode or none, milliseconds by which it moves, bypass, whether that is allowed
        "COMPLIANCE, COMPLIANCE, 1, false, true",
        "COMPLIANCE, COMPLIANCE, -1, true, false",
        "COMPLIANCE, GOVERNANCE, 1, true, false",
        "COMPLIANCE, , 0, true, false",
        "GOVERNANCE, GOVERNANCE, 0, false, true",
        "GOVERNANCE, GOVERNANCE, -1, false, false",
        "GOVERNANCE, COMPLIANCE, 1, false, false",
        "GOVERNANCE, , 0, true, true"
    })
    void aRetentionThatBindsCanOnlyGrow(Mode mode, Mode nextMode, long moved, boolean bypass, boolean allowed) {
        Lock lock = new Lock(new Retention(mode, UNTIL), Lock.LegalHold.NEVER_SET);
        Retention next = nextMode == null ? null : new Retention(nextMode, UNTIL.plusMillis(moved));

        assertThat(lock.allows(next, UNTIL.minusSeconds(60), bypass)).isEqualTo(allowed);
        assertThat(lock.allows(next, UNTIL, false)).isTrue();
    }

    @Test
    void aDefaultCountsCalendarYearsAndYieldsToTheWriters() {
        DefaultRetention usual = new DefaultRetention(Mode.COMPLIANCE, 0, 3);
        Lock own = new Lock(new Retention(Mode.GOVERNANCE, UNTIL), Lock.LegalHold.ON);

        assertThat(usual.applyTo(Lock.NONE, Instant.parse("2027-01-01T00:00:00Z"))
                        .retention())
                .isEqualTo(new Retention(Mode.COMPLIANCE, UNTIL));
        assertThat(usual.applyTo(own, Instant.EPOCH)).isEqualTo(own);
    }
}

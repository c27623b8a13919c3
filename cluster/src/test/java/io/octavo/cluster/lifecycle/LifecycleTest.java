package io.octavo.cluster.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Version;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LifecycleTest {
    private static final Filter ALL = new Filter(false, null, List.of(), null, null);

    @ParameterizedTest
    @CsvSource({
        "2030-01-15T10:30:00Z, 3, 2030-01-19T00:00:00Z",
        "2030-01-15T00:00:00Z, 1, 2030-01-16T00:00:00Z",
        "2030-01-15T00:00:00.001Z, 1, 2030-01-17T00:00:00Z"
    })
    void anAgeIsRoundedUpToMidnight(Instant written, int days, Instant due) {
        assertThat(Days.REAL.after(written, days)).isEqualTo(due);
    }

    @Test
    void theRuleThatComesDueFirstWins() {
        Instant date = Instant.parse("2030-01-20T00:00:00Z");
        Lifecycle lifecycle = new Lifecycle(List.of(
                new LifecycleRule("by age", true, ALL, null, 10, null, 0, 0, 0),
                new LifecycleRule("by date", true, ALL, date, 0, null, 0, 0, 0)));

        assertThat(lifecycle.expiry("key", writtenAt("2030-01-01T12:00:00Z"), Days.REAL))
                .contains(new Lifecycle.Due(Instant.parse("2030-01-12T00:00:00Z"), "by age"));
        assertThat(lifecycle.expiry("key", writtenAt("2030-01-15T12:00:00Z"), Days.REAL))
                .contains(new Lifecycle.Due(date, "by date"));
    }

    @Test
    void aNoncurrentVersionAgesFromWhenItWasSuperseded() {
        Lifecycle lifecycle = new Lifecycle(List.of(new LifecycleRule("old", true, ALL, null, 0, null, 2, 0, 0)));

        assertThat(lifecycle.noncurrentExpiry(
                        "key", writtenAt("2020-01-01T00:00:00Z"), Instant.parse("2030-01-01T12:00:00Z"), 0, Days.REAL))
                .contains(new Lifecycle.Due(Instant.parse("2030-01-04T00:00:00Z"), "old"));
    }

    private static ObjectInfo writtenAt(String time) {
        Attributes attributes = new Attributes(UserId.ROOT, List.of(), List.of());
        return new ObjectInfo(
                new Version(0, false, false), 1, Instant.parse(time), new Digests("", null), attributes, null, 0, null);
    }
}

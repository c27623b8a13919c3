package io.octavo.gateway.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SessionsTest {
    private static final AccessKey ROOT = new AccessKey("ROOTKEY", "root-secret", UserId.ROOT);
    private static final AccessKey OTHER = new AccessKey("OTHERKEY", "other-secret", new UserId("other"));

    private Instant now = Instant.EPOCH;
    private final Sessions sessions = new Sessions(7, () -> now);

    @Test
    void aTokenNamesItsNode() {
        String token = sessions.open(ROOT).token();

        assertThat(Sessions.homeOf(token)).contains(7);
        assertThat(List.of("", "7.", "0" + token, "99999999999" + token))
                .allMatch(other -> Sessions.homeOf(other).isEmpty());
    }

    @Test
    void aSessionEndsWithItsLifetime() {
        Sessions.Session session = sessions.open(ROOT);
        now = now.plus(Sessions.LIFETIME).minusSeconds(1);
        assertThat(isOpen(session)).isTrue();
        now = now.plusSeconds(1);
        assertThat(isOpen(session)).isFalse();
    }

    @Test
    void aUserWithTooManyLosesOnlyItsOwnOldest() {
        Sessions.Session roots = sessions.open(ROOT);
        List<Sessions.Session> others = Stream.generate(() -> sessions.open(OTHER))
                .limit(Sessions.PER_USER_MAX + 1)
                .toList();

        assertThat(isOpen(roots)).isTrue();
        assertThat(others).filteredOn(session -> !isOpen(session)).containsExactly(others.getFirst());
    }

    private boolean isOpen(Sessions.Session session) {
        return sessions.find(session.cookie(), session.token()).isPresent();
    }
}

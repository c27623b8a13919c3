package io.octavo.gateway.manage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.bytes.Bytes;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScopeTest {
    private static final Scope SCOPE = new Scope(List.of("logs"), List.of("photos", "videos"));

    @Test
    void aDraftedPolicyIsKnownAgain() {
        Scope reading = new Scope(List.of("logs"), List.of());
        assertThat(Scope.of(Bytes.utf8(SCOPE.policy()))).contains(SCOPE);
        assertThat(Scope.of(Bytes.utf8(reading.policy()))).contains(reading);
    }

    @Test
    void aPolicyThatAllowsAnythingElseIsNotTakenForAScope() {
        assertThat(Scope.of(Bytes.utf8(SCOPE.policy().replace("s3:GetObject*", "s3:*"))))
                .isEmpty();
        assertThat(Scope.of(Bytes.utf8(SCOPE.policy().replace("logs/*", "*")))).isEmpty();
        assertThat(Scope.of(Bytes.utf8("{\"Statement\":{}}"))).isEmpty();
    }

    @Test
    void aScopeNamesBucketsAndNoPatterns() {
        assertThatThrownBy(new Scope(List.of("log*"), List.of())::policy).hasMessageContaining("not a bucket's name");
        assertThatThrownBy(new Scope(List.of(), List.of())::policy).hasMessageContaining("at least one");
    }
}

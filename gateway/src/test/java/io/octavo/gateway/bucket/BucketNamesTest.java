package io.octavo.gateway.bucket;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BucketNamesTest {
    @ParameterizedTest
    @ValueSource(strings = {"abc", "0-9", "a.b--c.d", "1.2.3"})
    void acceptsNamesThatFitInAHostName(String name) {
        assertThatCode(() -> BucketNames.check(name)).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ab", "Abc", "a_b", "-ab", "ab.", "a..b", "a.-b", "192.168.5.1", "abc\n", "ébc"})
    void refusesOthers(String name) {
        assertThatThrownBy(() -> BucketNames.check(name)).hasMessageStartingWith("A bucket's name must");
    }
}

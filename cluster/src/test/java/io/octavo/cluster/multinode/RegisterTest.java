package io.octavo.cluster.multinode;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.simulation.Machine;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RegisterTest {
    private final Machine world = new Machine(0);
    private final Register register = new Register("key", world);

    @AfterEach
    void close() {
        world.chronicle.close();
    }

    @Test
    void aWriteInDoubtMayAppearLateButNeverVanishesAgain() {
        register.end(write(null, "old"), Register.Outcome.MADE);
        write(null, "new");
        read("old");
        read("new");
        assertThat(register.isLinearizable()).isTrue();

        read("old");
        assertThat(register.isLinearizable()).isFalse();
    }

    @Test
    void aRaceToCreateHasOneWinner() {
        Register.Op first = write(Register.ABSENT, "first");
        Register.Op second = write(Register.ABSENT, "second");
        register.end(first, Register.Outcome.REFUSED);
        register.end(second, Register.Outcome.MADE);
        assertThat(register.isLinearizable()).isTrue();

        register.end(first, Register.Outcome.MADE);
        assertThat(register.isLinearizable()).isFalse();
    }

    @Test
    void aRefusalNeedsAReason() {
        register.end(write(Register.ABSENT, "first"), Register.Outcome.REFUSED);

        assertThat(register.isLinearizable()).isFalse();
    }

    private Register.Op write(@Nullable String expected, String value) {
        world.run(Duration.ofMillis(1), () -> false);
        return register.beginWrite("node", expected, value);
    }

    private void read(String value) {
        world.run(Duration.ofMillis(1), () -> false);
        register.read("node", world.now(), value);
    }
}

package io.octavo.s3tests.durability;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Outcome;
import io.octavo.s3tests.harness.Sample;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Mistakes on the command line do no harm: a disk is known by its label, and belongs to one process. */
class DiskIdentityTest {
    @TempDir
    Path folder;

    private Store store;

    @BeforeEach
    void createStore() throws IOException {
        store = Store.create(folder.resolve("ours"), 8);
    }

    @Test
    void aSecondProcessIsRefusedAndTheFirstCarriesOn() throws IOException {
        try (Server first = store.start()) {
            Sample sample = Sample.write(first, "before");

            assertThat(store.serve(folder.resolve("other-state")).run().refusal(1))
                    .containsIgnoringCase("process");

            sample.assertWhole(first);
            Sample.write(first, "after").assertWhole(first);
        }
    }

    @Test
    void aDiskOfAnotherStoreIsRefusedButAnotherOrderIsAccepted() throws IOException {
        Store other = Store.create(folder.resolve("theirs"), 1);
        other.start().close();
        Sample sample = Sample.write(store);
        List<Path> disks = new ArrayList<>(store.disks());
        disks.set(3, other.disk(0));
        Store mixed = store.withDisks(disks);
        Map<Path, String> before = mixed.fingerprint();

        assertThat(mixed.serve().run().refusal(1)).contains(other.disk(0).toString());
        assertThat(mixed.fingerprint()).isEqualTo(before);

        try (Server server = store.withDisks(store.disks().reversed()).start()) {
            sample.assertWhole(server);
            assertThat(server.octavo("status", "--json").output()).contains("\"healthy\"");
        }
    }

    @Test
    void aDiskThatIsGivenTwiceIsRefused() throws IOException {
        Store repeated = store.withDisks(List.of(store.disk(0), store.disk(1), store.disk(2), store.disk(0)));

        Outcome outcome = repeated.serve().run();

        assertThat(outcome.exitCode()).isNotZero();
        assertThat(outcome.stderr()).contains("octavo: ", store.disk(0).toString());
    }
}

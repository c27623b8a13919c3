package io.octavo.s3tests.durability;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Sample;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiskCountTest {
    @TempDir
    Path folder;

    @ParameterizedTest(name = "{0} disks make {1} and survive the loss of {2}")
    @CsvSource({"1, none, 0", "10, block-4-2, 2"})
    @Tag("long")
    void oneDiskAndSpareDisksServeToo(int disks, String species, int tolerated) throws IOException {
        theNumberOfDisksChoosesTheSpecies(disks, species, tolerated);
    }

    @ParameterizedTest(name = "{0} disks make {1} and survive the loss of {2}")
    @CsvSource({"3, mirror-3, 1", "4, block-2-1, 1"})
    void theNumberOfDisksChoosesTheSpecies(int disks, String species, int tolerated) throws IOException {
        Store store = Store.create(folder, disks);
        Sample sample;
        try (Server server = store.start()) {
            assertThat(server.stdout()).contains(species);
            sample = Sample.write(server, "before");
            server.kill();
        }

        store.lose(IntStream.range(0, tolerated).toArray());

        try (Server server = store.start()) {
            sample.assertWhole(server);
            Sample.write(server, "after").assertWhole(server);
        }
    }

    @Test
    void twoDisksGetTheChoicesExplained() throws IOException {
        Store store = Store.create(folder, 2);
        Map<Path, String> before = store.fingerprint();

        assertThat(store.serve().run().refusal(1)).contains("mirror-3", "none");
        assertThat(store.fingerprint()).isEqualTo(before);
    }
}

package io.octavo.cluster.tablet;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.journal.Bookmarks;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.sim.MemoryTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;

/** The rows that one change of an empty tablet writes, as the lines of a golden file: the key and the value, in hex. */
public final class GoldenRows {
    public static final TabletId TABLET = new TabletId(2);

    public final Transaction change = new Transaction(
            TABLET,
            new MemoryTables().open(Path.of("golden")),
            new Bookmarks(null, 0, 0),
            () -> new Serial(TABLET, 3, 9),
            Instant.EPOCH);

    public void assertAreThoseOf(String file) throws IOException {
        HexFormat hex = HexFormat.of();
        assertThat(change.writes().values().stream()
                        .filter(row -> row.value() != null)
                        .map(row -> hex.formatHex(row.key().toArray()) + " "
                                + hex.formatHex(row.value().toArray())))
                .containsExactlyElementsOf(Files.readAllLines(Path.of("src/test/resources/golden", file)));
    }
}

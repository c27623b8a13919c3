package io.octavo.cluster.tablet;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.RocksTables;
import io.octavo.storage.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HotRowsTest {
    private static final Bytes KEY = Bytes.utf8("key");
    private static final Bytes OLD = Bytes.utf8("old");
    private static final Bytes NEW = Bytes.utf8("new");

    private final RocksTables tables = new RocksTables(16 << 20);
    private Table table;
    private HotRows hot;

    @BeforeEach
    void open(@TempDir Path folder) {
        table = tables.open(folder);
        hot = new HotRows(table);
        write(KEY, OLD);
    }

    @AfterEach
    void close() {
        table.close();
        tables.close();
    }

    private void write(Bytes key, Bytes value) {
        hot.write(List.of(new Mutation(key, value)));
    }

    private Bytes latest() {
        return hot.read(rows -> rows.getHot(KEY));
    }

    @Test
    void keepsARowThroughWritesToOthersButNotThroughOneToItself() {
        Bytes first = latest();
        write(NEW, NEW);
        assertThat(latest()).isSameAs(first).isEqualTo(OLD);

        write(KEY, null);
        assertThat(latest()).isNull();
        write(KEY, NEW);
        assertThat(latest()).isEqualTo(NEW);
    }

    @Test
    void anOldSnapshotNeitherSeesANewRowNorLeavesItsOwnBehind() {
        Bytes seen = hot.read(rows -> {
            write(KEY, NEW);
            assertThat(latest()).isEqualTo(NEW);
            return rows.getHot(KEY);
        });

        assertThat(seen).isEqualTo(OLD);
        assertThat(latest()).isEqualTo(NEW);
    }

    @Test
    void agreesWithEverySnapshotWhileAnotherThreadWrites() {
        CompletableFuture<Void> writer = CompletableFuture.runAsync(
                () -> {
                    Random random = new Random(1);
                    for (int step = 0; step < 20_000; step++) {
                        write(random.nextInt(3) == 0 ? KEY : NEW, Bytes.utf8("value " + step));
                    }
                },
                Thread.ofPlatform()::start);
        try {
            while (!writer.isDone()) {
                hot.read(rows -> assertThat(rows.getHot(KEY)).isEqualTo(rows.get(KEY)));
            }
        } finally {
            writer.join();
        }
        assertThat(latest()).isEqualTo(table.get(KEY));
    }
}

package io.octavo.cluster.tablet;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Rows;
import io.octavo.storage.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OverlayTest {
    @Test
    void stackedOverlaysReadAsOneSortedMap(@TempDir Path folder) {
        for (long seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            NavigableMap<Bytes, Bytes> model = new TreeMap<>();
            Table table = new MemoryTables().open(folder);
            table.write(List.copyOf(mutate(random, model).values()));
            Rows below = new Overlay(mutate(random, model), table);
            Rows rows = new Overlay(mutate(random, model), below);

            Bytes from = key(random.nextInt(8));
            Bytes jump = key(8 + random.nextInt(8));
            Bytes to = key(16 + random.nextInt(8));
            try (Cursor cursor = rows.scan(from, to)) {
                assertThat(rest(cursor))
                        .as("seed %d", seed)
                        .containsExactlyElementsOf(model.subMap(from, to).entrySet());
                cursor.seek(jump);
                assertThat(rest(cursor))
                        .as("seed %d", seed)
                        .containsExactlyElementsOf(model.subMap(jump, to).entrySet());
            }
            assertThat(rows.get(jump)).as("seed %d", seed).isEqualTo(model.get(jump));
        }
    }

    private static NavigableMap<Bytes, Mutation> mutate(Random random, Map<Bytes, Bytes> model) {
        NavigableMap<Bytes, Mutation> mutations = new TreeMap<>();
        for (int i = random.nextInt(20); i > 0; i--) {
            Bytes key = key(random.nextInt(24));
            Bytes value = random.nextInt(3) == 0 ? null : key(random.nextInt(100));
            mutations.put(key, new Mutation(key, value));
            model.compute(key, (_, _) -> value);
        }
        return mutations;
    }

    private static List<Map.Entry<Bytes, Bytes>> rest(Cursor cursor) {
        List<Map.Entry<Bytes, Bytes>> rows = new ArrayList<>();
        for (; cursor.valid(); cursor.next()) {
            rows.add(Map.entry(cursor.key(), cursor.value()));
        }
        return rows;
    }

    private static Bytes key(int number) {
        return Bytes.wrap(new byte[] {(byte) number});
    }
}

package io.octavo.cluster.keyed;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.migration.Failures;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.Pass;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.version.BucketRules;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class MigrationRowsTest {
    @Test
    void version1StaysAsItIs() throws IOException {
        Pass pass = new Pass("key", new VersionId(5), 2, 300, 1, Failures.NONE.plus("bad", "why"));
        Migration copy = new Migration(
                new BucketId(7),
                "new",
                2,
                Instant.ofEpochMilli(9),
                new Source.Remote("http://old/b", Bytes.utf8("sealed"), true),
                Migration.Stage.COPYING,
                pass,
                Pass.START,
                1,
                "slow",
                null);
        Migration clone = new Migration(
                new BucketId(8),
                "copy",
                1,
                Instant.EPOCH,
                new Source.Local(new BucketId(7), "new"),
                Migration.Stage.DONE,
                Pass.START,
                pass,
                1,
                null,
                Bytes.utf8("from"));

        assertThat(List.of(
                        line("template", copy, Migration::encode, Migration::decode),
                        line("clone", clone, Migration::encode, Migration::decode),
                        line(
                                "rules",
                                BucketRules.NONE.after(new RuleChange.SetOrigin(copy.origin())),
                                BucketRules::encode,
                                BucketRules::decode),
                        line(
                                "noted",
                                new TemplateSlot.Mark(2, TemplateSlot.State.NOTED, "etag"),
                                TemplateSlot.Mark::encode,
                                TemplateSlot.Mark::decode),
                        line(
                                "gone",
                                new TemplateSlot.Mark(2, TemplateSlot.State.GONE, null),
                                TemplateSlot.Mark::encode,
                                TemplateSlot.Mark::decode)))
                .isEqualTo(Files.readAllLines(Path.of("src/test/resources/golden/migrations-v1.txt")));
    }

    private static <T> String line(String name, T value, BiConsumer<T, Encoder> encode, Function<Decoder, T> decode) {
        Bytes row = RowFormat.value(out -> encode.accept(value, out));
        assertThat(decode.apply(RowFormat.readValue(row))).isEqualTo(value);
        return name + " " + HexFormat.of().formatHex(row.toArray());
    }
}

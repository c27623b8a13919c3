package io.octavo.cluster.keyed;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.bao.Frontier;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.keyed.BackfillRequests.Backfill;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Version;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.version.BucketRules;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.TabletId;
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

/** The golden file has a line for each value that only a verified bucket has: its name, then its bytes in hex. */
class TreeRowsTest {
    private static final Hash HASH = Hash.parse("0123456789abcdef".repeat(4));
    private static final BucketId BUCKET = new BucketId(7);

    @Test
    void version1StaysAsItIs() throws IOException {
        ObjectInfo version = new ObjectInfo(
                new Version(5, true, false),
                40_000,
                Instant.EPOCH,
                new Digests("etag", null),
                new Attributes(new UserId("id"), List.of(), List.of()),
                "upload",
                2,
                null);
        TreeJob job = new TreeJob(
                new ObjectName(BUCKET, "key"),
                new VersionId(5),
                Bytes.utf8("job"),
                40_000,
                new Frontier(32_768, List.of(HASH)),
                Instant.ofEpochMilli(3));

        check("pending", version.with(new Verity.Pending(job.id())), ObjectInfo::encode, ObjectInfo::decode);
        check("known", version.with(new Verity.Known(HASH)), ObjectInfo::encode, ObjectInfo::decode);
        check(
                "rules",
                BucketRules.NONE.after(new RuleChange.SetVerified(true)),
                BucketRules::encode,
                BucketRules::decode);
        check(
                "job",
                new TreeRows.JobRow(job, 1, List.of(new Span.Piece(new TabletId(2), 9, 64))),
                TreeRows.JobRow::encode,
                TreeRows.JobRow::decode);
        check(
                "backfill",
                new Backfill(BUCKET, new Serial(new TabletId(2), 3, 4), Bytes.utf8("from")),
                Backfill::encode,
                Backfill::decode);
    }

    private static <T> void check(String name, T value, BiConsumer<T, Encoder> encode, Function<Decoder, T> decode)
            throws IOException {
        Bytes row = RowFormat.value(out -> encode.accept(value, out));

        assertThat(Files.readAllLines(Path.of("src/test/resources/golden/trees-v1.txt")))
                .contains(name + " " + HexFormat.of().formatHex(row.toArray()));
        assertThat(decode.apply(RowFormat.readValue(row))).isEqualTo(value);
    }
}

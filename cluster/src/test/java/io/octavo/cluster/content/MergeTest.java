package io.octavo.cluster.content;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.span.MixedBlob;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.span.Tails;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Serial;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergeTest {
    private static final TabletId TABLET = new TabletId(2);

    /** A blob has 400 bytes here, so a span of 100 is large. */
    @ParameterizedTest
    @CsvSource({
        "10 10 10,           1, 0, 3",
        "100 10 10,          1, 1, 3",
        "99 10 10,           1, 1, 3",
        "99 10 10 10,        1, 0, 4",
        "99 10,              1, 2, 2",
        "99 10 100 10,       2, 0, 2",
        "10 100 10 200 5 5,  1, 4, 6",
        "90 90 90 90 90 90,  1, 0, 4",
        "90 90 90 90 90 90,  5, 1, 5",
        "10 10,              0, 0, 2"
    })
    void choosesTheFirstRunThatIsWorthRewriting(String lengths, int paged, int start, int end) {
        List<Span> spans = Stream.of(lengths.split(" "))
                .map(length -> piece(Long.parseLong(length)))
                .toList();

        assertThat(Merge.choose(spans, paged, 400)).isEqualTo(new Merge.Run(start, end));
    }

    @Test
    void aLogThatIsMergedAfterEveryLineStaysInFewSpansAndIsNotRewrittenEachTime() {
        List<Span> spans = new ArrayList<>();
        long rewritten = 0;
        for (int line = 0; line < 50_000; line++) {
            spans.add(piece(100));
            Merge.Run run = Merge.choose(spans, spans.size() - 1, MixedBlob.BYTES_MAX);
            List<Span> chosen = spans.subList(run.start(), run.end());
            if (!chosen.isEmpty()) {
                long length = Span.totalLength(chosen);
                rewritten += length;
                chosen.clear();
                chosen.add(piece(length));
            }
            assertThat(spans.size()).isLessThanOrEqualTo(12);
        }

        assertThat(rewritten).isLessThan(25 * Span.totalLength(spans));
    }

    @Test
    void version1OfATailStaysAsItIs() throws IOException {
        Tails.Entry entry = new Tails.Entry(new Serial(TABLET, 3, 4), 300, piece(100), Instant.ofEpochMilli(5));
        String golden = Files.readString(Path.of("src/test/resources/golden/tail-v1.txt"))
                .strip();
        Bytes row = Bytes.wrap(HexFormat.of().parseHex(golden));

        assertThat(RowFormat.value(entry::encode)).isEqualTo(row);
        assertThat(Tails.Entry.decode(RowFormat.readValue(row))).isEqualTo(entry);
    }

    private static Span piece(long length) {
        return new Span.Piece(TABLET, 9, length);
    }
}

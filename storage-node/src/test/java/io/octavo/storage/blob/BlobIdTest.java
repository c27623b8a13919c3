package io.octavo.storage.blob;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.bytes.Decoder;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BlobIdTest {
    @Test
    void hasAFixedEncodingAndText() {
        BlobId id = new BlobId(new TabletId(1), Channel.DATA, new Position(3, 4), 5, CrcMode.WHOLE_PART, 6, 7);

        assertThat(id.toBytes()).hasToString("0000000000000001" + "02" + "0000000300000004" + "000005" + "40000067");
        assertThat(id).hasToString("[1:3:4:2:5:6:7]");
        assertThat(id.whole().identity()).isEqualTo(id.identity());
    }

    @Test
    void sortsAsItsBytesDoAndDecodesToItself() {
        Random random = new Random(1);
        List<BlobId> ids = Stream.generate(() -> new BlobId(
                        new TabletId(edge(random, -1)),
                        new Channel(edge(random, 255)),
                        new Position(edge(random, -1), edge(random, -1)),
                        edge(random, BlobId.COOKIE_MAX),
                        random.nextBoolean() ? CrcMode.NONE : CrcMode.WHOLE_PART,
                        edge(random, BlobId.SIZE_MAX),
                        edge(random, BlobId.PART_MAX)))
                .limit(5000)
                .sorted()
                .toList();

        assertThat(ids.stream().map(BlobId::toBytes).toList()).isSorted();
        ids.forEach(id -> assertThat(BlobId.decode(new Decoder(id.toBytes()))).isEqualTo(id));
    }

    @Test
    void refusesFieldsThatDoNotFit() {
        BlobId id = BlobId.first(new TabletId(1), Channel.DATA, Position.FIRST);

        assertThatThrownBy(() -> id.withPart(16)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> new Channel(256)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    private static int edge(Random random, int largest) {
        return new int[] {0, 1, largest}[random.nextInt(3)];
    }
}

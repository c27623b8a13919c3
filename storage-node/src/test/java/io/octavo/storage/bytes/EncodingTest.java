package io.octavo.storage.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class EncodingTest {
    private static final Bytes RECORD = new Encoder(1)
            .u8(200)
            .u32(-2)
            .u64(Long.MIN_VALUE)
            .varint(-1)
            .list(List.of("é", ""), (text, out) -> out.string(text))
            .optional(300L, (number, out) -> out.varint(number))
            .finish();

    @Test
    void decodesWhatWasEncoded() {
        assertThat(decode(RECORD)).containsExactly(200, -2, Long.MIN_VALUE, -1L, List.of("é", ""), 300L);
    }

    @Test
    void refusesARecordThatIsCutShortOrGoesOn() {
        for (int length = 0; length < RECORD.length(); length++) {
            Bytes cut = RECORD.slice(0, length);
            assertThatThrownBy(() -> decode(cut)).isInstanceOf(FormatException.class);
        }
        assertThatThrownBy(() -> decode(RECORD.successor())).isInstanceOf(FormatException.class);
    }

    @Test
    void refusesAHugeCountAndANewerVersion() {
        Bytes huge = new Encoder().varint(Integer.MAX_VALUE).finish();

        assertThatThrownBy(() -> new Decoder(huge).list(Decoder::u8)).isInstanceOf(FormatException.class);
        assertThatThrownBy(() -> new Decoder(RECORD).version("a record", 1)).hasMessageContaining("version 200");
    }

    @Test
    void ordersBytesAsUnsignedAndBoundsAPrefix() {
        Bytes prefix = Bytes.wrap(new byte[] {9, 0x7F, -1}, 1, 2);

        assertThat(prefix.prefixEnd()).hasToString("80");
        assertThat(List.of(Bytes.EMPTY, prefix, prefix.successor(), prefix.prefixEnd()))
                .isSorted();
    }

    private static List<Object> decode(Bytes bytes) {
        Decoder in = new Decoder(bytes);
        List<Object> fields = List.of(
                in.u8(), in.u32(), in.u64(), in.varint(), in.list(Decoder::string), in.optional(Decoder::varint));
        in.expectEnd();
        return fields;
    }
}

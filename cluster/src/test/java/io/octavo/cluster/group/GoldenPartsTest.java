package io.octavo.cluster.group;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GoldenPartsTest {
    private static final Bytes CONTENT = Bytes.utf8("A sheet folded thrice: eight leaves, sixteen pages ¶.");

    @ParameterizedTest
    @EnumSource
    void writesAndReadsThePartsOfVersionOne(Species species) throws IOException {
        List<String> golden;
        try (InputStream file = getClass().getResourceAsStream("/golden/parts-1.txt")) {
            golden = new String(file.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(species + " "))
                    .toList();
        }
        Rig writer = new Rig(species, 1);
        Rig reader = new Rig(species, 1);
        for (String line : golden) {
            List<String> fields = List.of(line.split(" ", -1));
            reader.group
                    .disk(Integer.parseInt(fields.get(1)))
                    .plant(BlobId.decode(new Decoder(parse(fields.get(2)))), parse(fields.get(3)));
        }

        for (Rig.Sample sample : List.of(sample(CrcMode.NONE, 5), sample(CrcMode.WHOLE_PART, 0xABCDEF))) {
            writer.put(sample);
            IntStream.range(0, species.toleratedFailures())
                    .forEach(position -> reader.group.setDown(reader.disk(sample, position), true));
            assertThat(reader.get(sample)).isEqualTo(CONTENT);
            reader.group.disks().forEach(disk -> reader.group.setDown(disk, false));
        }

        for (int member = 0; member < species.width(); member++) {
            assertThat(writer.group.disk(member).parts())
                    .isEqualTo(reader.group.disk(member).parts());
        }
    }

    private static Rig.Sample sample(CrcMode mode, int cookie) {
        BlobId id = new BlobId(new TabletId(-2), Channel.DATA, new Position(3, -4), cookie, mode, CONTENT.length(), 0);
        return new Rig.Sample(new BlobRef(id, MemoryGroup.ID), CONTENT);
    }

    private static Bytes parse(String hex) {
        return Bytes.wrap(HexFormat.of().parseHex(hex));
    }
}

package io.octavo.cluster.council.raft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files of version 1 in a voter's folder. The map's own golden file covers its entries. */
class StateFormatTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden");
    private static final UUID STORE = new UUID(1, 2);

    @TempDir
    Path folder;

    @Test
    void readsAndWritesACharter() throws IOException {
        Charter charter = new Charter(STORE, Delegate.founder(4, new NodeId(3)), List.of(NodeId.FIRST, new NodeId(3)));

        check("council-charter-1.bin", charter, charter::encode, Charter::decode);
    }

    @Test
    void readsAndWritesASnapshot() throws IOException {
        ClusterMap map = MapDelta.noMap(STORE).nextEpoch();
        Minutes minutes = Minutes.blank(STORE)
                .after(new Proposal(0, MapDelta.whole(map)))
                .after(new Proposal(7, MapDelta.between(map, map.nextEpoch().nextEpoch())))
                .after(new Proposal(8, MapDelta.between(map, map.nextEpoch())));

        assertThat(minutes.winnerOn(0)).hasValue(7);
        check("council-snapshot-1.bin", minutes, minutes::encode, Minutes::decode);
    }

    @Test
    void refusesAFileWithAFlippedBit() throws IOException {
        byte[] bytes = Files.readAllBytes(GOLDEN.resolve("council-charter-1.bin"));
        bytes[10] ^= 1;
        Files.write(folder.resolve("charter"), bytes);

        assertThatThrownBy(() -> Replica.charterIn(folder)).hasMessageContaining("fails its checksum");
    }

    private <T> void check(String name, T value, Consumer<Encoder> encode, Function<Decoder, T> decode)
            throws IOException {
        CheckedFile.write(folder.resolve(name), encode);

        assertThat(folder.resolve(name)).hasSameBinaryContentAs(GOLDEN.resolve(name));
        assertThat(CheckedFile.read(GOLDEN.resolve(name), decode)).isEqualTo(value);
    }
}

package io.octavo.cluster.council;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.council.raft.Delegate;
import io.octavo.cluster.council.raft.Proposal;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** The calls of version 1, which every later build must read and write. The map's own golden file covers its entries. */
class CouncilFormatTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden/council-calls-1.txt");
    private static final UUID STORE = new UUID(1, 2);
    private static final NodeId NODE = new NodeId(3);

    private final List<String> lines = new ArrayList<>();

    @Test
    void readsAndWritesTheCallsOfVersionOne() throws IOException {
        ClusterMap map = MapDelta.noMap(STORE).nextEpoch();
        News news = new News(4, MapDelta.between(map, map.nextEpoch()));
        Calls.Contact contact = new Calls.Contact(NODE, "n3:7000");
        Calls.Mark mark = new Calls.Mark(5, 4, 300);
        MapCopy copy = new MapCopy(5, 4, map);

        add(Calls.FIND_LEADER, Nothing.NOTHING, contact);
        add(Calls.CONFIRM, new Calls.Hail(NODE, 300, new Delegate(4, NODE, 77)), new Calls.Confirmation(news, true));
        add(Calls.PROPOSE, new Proposal(9, news.delta()), new Calls.Verdict(9L, false, news));
        add(Calls.KEEP, news, mark);
        add(Calls.ANNOUNCE, new Calls.Notice(contact, news), Nothing.NOTHING);
        add(Calls.CATCH_UP, 300L, news);
        add(Calls.SURVEY, Nothing.NOTHING, new Calls.Report(NODE, mark, true, false, true));
        add(Calls.READ_LABELS, Nothing.NOTHING, copy);
        add(Calls.PROMISE, 5L, copy);
        add(Calls.FOUND, news, Nothing.NOTHING);

        assertThat(lines).isEqualTo(Files.readAllLines(GOLDEN));
    }

    private <Q, R> void add(Call<Calls.Letter<Q>, R> call, Q question, R answer) {
        lines.add(call.code() + " question=" + hex(call.question(), new Calls.Letter<>(STORE, NODE, question)));
        lines.add(call.code() + " answer=" + hex(call.answer(), answer));
    }

    private static <T> String hex(Format<T> format, T value) {
        Bytes bytes = format.encode(value);
        assertThat(format.decode(bytes)).isEqualTo(value);
        return HexFormat.of().formatHex(bytes.toArray());
    }
}

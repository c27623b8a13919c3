package io.octavo.cluster.council;

import io.octavo.cluster.council.raft.Delegate;
import io.octavo.cluster.council.raft.Proposal;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.cluster.wire.GoldenCalls;
import java.io.IOException;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** The calls of version 1, which every later build must read and write. The map's own golden file covers its entries. */
class CouncilFormatTest {

    private static final UUID STORE = new UUID(1, 2);
    private static final NodeId NODE = new NodeId(3);

    private final GoldenCalls calls = new GoldenCalls();

    @Test
    void readsAndWritesTheCallsOfVersionOne() throws IOException {
        ClusterMap map = MapDelta.noMap(STORE).nextEpoch();
        News news = new News(4, MapDelta.between(map, map.nextEpoch()));
        CouncilCalls.Contact contact = new CouncilCalls.Contact(NODE, "n3:7000");
        CouncilCalls.Mark mark = new CouncilCalls.Mark(5, 4, 300);
        MapCopy copy = new MapCopy(5, 4, map);

        add(CouncilCalls.FIND_LEADER, Nothing.NOTHING, contact);
        add(
                CouncilCalls.CONFIRM,
                new CouncilCalls.Hail(NODE, 300, new Delegate(4, NODE, 77)),
                new CouncilCalls.Confirmation(news, true));
        add(CouncilCalls.PROPOSE, new Proposal(9, news.delta()), new CouncilCalls.Verdict(9L, false, news));
        add(CouncilCalls.KEEP, news, mark);
        add(CouncilCalls.ANNOUNCE, new CouncilCalls.Notice(contact, news), Nothing.NOTHING);
        add(CouncilCalls.CATCH_UP, 300L, news);
        add(CouncilCalls.SURVEY, Nothing.NOTHING, new CouncilCalls.Report(NODE, mark, true, false, true));
        add(CouncilCalls.READ_LABELS, Nothing.NOTHING, copy);
        add(CouncilCalls.PROMISE, 5L, copy);
        add(CouncilCalls.FOUND, news, Nothing.NOTHING);

        calls.assertAreThoseOf("council-calls-1.txt");
    }

    private <Q, R> void add(Call<CouncilCalls.Letter<Q>, R> call, Q question, R answer) {
        calls.add(call, new CouncilCalls.Letter<>(STORE, NODE, question), answer);
    }
}

package io.octavo.cluster.relay;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.OwnerRequests;
import io.octavo.cluster.tablet.GoldenRows;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.GoldenCalls;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** What surrounds a request and its answer. Those have a golden file of their own. */
class RelayFormatTest {
    @Test
    void readsAndWritesTheCallsOfVersionOne() throws IOException {
        TabletId tablet = new TabletId(9);
        RequestId id = new RequestId(new NodeId(3), 2, 200, 190);
        Question plain = new Question(tablet, 300, new OwnerRequests.Generation(tablet));
        GoldenCalls calls = new GoldenCalls();

        for (Target target : List.of(new Target.Named(tablet), new Target.Point(Bytes.utf8("key")))) {
            calls.add(
                    Forwarder.ASK,
                    new Question(tablet, 300, new Inquiry(id, target)),
                    new Reply.Answered(Bytes.utf8("a")));
        }
        calls.add(Forwarder.ASK, plain, new Reply.Refused(Refusal.NO_SUCH_KEY));
        calls.add(Forwarder.ASK, plain, new Reply.OverAllowance(5000));
        calls.add(Forwarder.ASK, plain, new Reply.Misrouted("moved"));
        calls.add(Forwarder.ASK, plain, new Reply.Interrupted("ended"));
        calls.add(Forwarder.ASK, plain, new Reply.Failed(Fault.FULL, "full"));

        calls.add(SystemCache.FORGET, Format.Nothing.NOTHING, new NodeId(3));
        calls.assertAreThoseOf("relay-calls-1.txt");
    }

    @Test
    void readsAndWritesTheReceiptsOfVersionOne() throws IOException {
        GoldenRows rows = new GoldenRows();
        RequestId made = new RequestId(new NodeId(3), 2, 200, 190);
        RequestId voided = new RequestId(new NodeId(3), 2, 201, 190);

        Receipts.admit(rows.change, made);
        Receipts.issue(rows.change, made, Optional.of(Bytes.utf8("a")));
        Receipts.settle(rows.change, voided);

        rows.assertAreThoseOf("receipts-v1.txt");
        assertThat(Receipts.settle(rows.change, made)).contains(Bytes.utf8("a"));
        assertThat(Receipts.settle(rows.change, voided)).isEmpty();
    }
}

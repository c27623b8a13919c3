package io.octavo.cluster.coordinator;

import static io.octavo.cluster.wire.Format.Nothing.NOTHING;

import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.GoldenCalls;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class EnrolmentFormatTest {
    @Test
    void readsAndWritesTheCallsOfVersionOne() throws IOException {
        UUID store = new UUID(1, 2);
        GoldenCalls calls = new GoldenCalls();

        calls.add(
                Enrolment.HELLO,
                NOTHING,
                new Enrolment.Greeting(Optional.of(store), Bytes.utf8("key"), List.of("n1:7000")));
        calls.add(
                Enrolment.JOIN,
                new Enrolment.Applicant("n3:7000", "east"),
                new Enrolment.Admission(
                        new NodeId(3), new MapCopy(5, 4, MapDelta.noMap(store).nextEpoch())));
        calls.add(Enrolment.INVITE, "n1:7000", NOTHING);

        calls.add(SweepRequests.SWEEP, 300L, NOTHING);
        calls.assertAreThoseOf("enrolment-calls-1.txt");
    }
}

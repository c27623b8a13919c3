package io.octavo.cluster.tenancy;

import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.GoldenCalls;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class LeaseFormatTest {
    @Test
    void readsAndWritesTheCallOfVersionOne() throws IOException {
        GoldenCalls calls = new GoldenCalls();

        calls.add(Leases.YIELD, 300L, new NodeId(3));

        calls.assertAreThoseOf("lease-calls-1.txt");
    }
}

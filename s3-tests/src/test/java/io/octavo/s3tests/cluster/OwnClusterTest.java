package io.octavo.s3tests.cluster;

import io.octavo.s3tests.linearizability.Workload;
import io.octavo.s3tests.nodes.Cluster;
import io.octavo.s3tests.nodes.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a cluster of its own, which has no nodes yet. */
@Timeout(value = 15, unit = TimeUnit.MINUTES)
public abstract class OwnClusterTest {
    protected Cluster cluster;

    private final Object[] flags;

    protected OwnClusterTest(Object... flags) {
        this.flags = flags;
    }

    @BeforeEach
    final void prepare(@TempDir Path folder) throws IOException {
        cluster = new Cluster(folder, flags);
    }

    @AfterEach
    final void close() throws IOException {
        cluster.close();
    }

    /** Starts two clients for each of the nodes, on a new bucket. */
    static Workload workloadThrough(List<Node> nodes, int keys, long seed) {
        return workloadThrough(nodes, 2, keys, seed);
    }

    protected static Workload workloadThrough(List<Node> nodes, int clientsEach, int keys, long seed) {
        try (Doors doors = Doors.create(nodes)) {
            Workload workload = new Workload(doors.bucketName(), keys, seed);
            nodes.forEach(node -> workload.startThrough(node.name(), node.endpoint(), clientsEach));
            return workload;
        }
    }
}

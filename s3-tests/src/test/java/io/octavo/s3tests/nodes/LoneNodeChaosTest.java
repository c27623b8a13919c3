package io.octavo.s3tests.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.linearizability.Workload;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoneNodeChaosTest {
    @TempDir
    Path folder;

    @Test
    @Tag("long")
    void aLoneNodeStaysLinearizableThroughAKillAndTheLossOfItsState() throws IOException {
        try (Cluster cluster = new Cluster(folder);
                Workload workload = new Workload("chaos", 4, 1)) {
            Node node = cluster.newNode(4);
            node.launch(node.serveAlone());
            node.awaitLive();
            TestBucket.create(node.server().s3(), "chaos");
            workload.startThrough(node.name(), node.endpoint(), 6);
            workload.awaitAnswers(node.name(), 200);

            node.pause();
            try (Socket socket = node.endpoint().connect()) {
                socket.setSoTimeout(300);
                socket.getOutputStream().write("GET / HTTP/1.1\r\nHost: paused\r\n\r\n".getBytes(UTF_8));
                assertThatExceptionOfType(SocketTimeoutException.class).isThrownBy(socket.getInputStream()::read);
            }
            node.resume();
            workload.awaitAnswers(node.name(), 50);

            node.kill();
            node.wipeState();
            node.launch(node.serveAlone());
            workload.awaitAnswers(node.name(), 200);
            workload.assertLinearizable(node.endpoint());
        }
    }
}

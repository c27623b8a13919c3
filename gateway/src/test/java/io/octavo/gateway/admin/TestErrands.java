package io.octavo.gateway.admin;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.node.Errands;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** Nodes in one process, which run errands for each other. */
public final class TestErrands {
    /** Every question and every answer. */
    final List<Bytes> sent = new CopyOnWriteArrayList<>();

    private final Map<NodeId, Function<Bytes, CompletableFuture<Bytes>>> up = new ConcurrentSkipListMap<>();

    public Colleagues start(int number) {
        return new Colleagues(new Errands() {
            @Override
            public NodeId self() {
                return new NodeId(number);
            }

            @Override
            public List<NodeId> others() {
                return up.keySet().stream().filter(node -> !node.equals(self())).toList();
            }

            @Override
            public CompletableFuture<Bytes> send(NodeId node, Bytes question, Duration deadline) {
                sent.add(question);
                return requireNonNull(up.get(node)).apply(question).thenApply(answer -> {
                    sent.add(answer);
                    return answer;
                });
            }

            @Override
            public void serve(Function<Bytes, CompletableFuture<Bytes>> handler) {
                up.put(self(), handler);
            }
        });
    }

    public void stop(int number) {
        up.remove(new NodeId(number));
    }
}

package io.octavo.cluster.multinode;

import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** The network as one process has it: what arrives waits while that is paused, and each lane stays in order. */
final class Port implements Network {
    private final Network network;
    private final Executor process;
    private final Map<Call.Lane, Queue<Runnable>> arrivals = new EnumMap<>(Call.Lane.class);

    Port(Network network, Executor process) {
        this.network = network;
        this.process = process;
    }

    @Override
    public String address() {
        return network.address();
    }

    @Override
    public <Q, R> CompletableFuture<R> call(String address, Call<Q, R> call, Q question, Duration deadline) {
        CompletableFuture<R> answer = new CompletableFuture<>();
        Futures.onOutcome(
                network.call(address, call, question, deadline),
                result -> process.execute(() -> answer.complete(result)),
                failure -> process.execute(() -> answer.completeExceptionally(failure)));
        return answer;
    }

    @Override
    public <Q, R> void serve(Call<Q, R> call, Function<Q, CompletableFuture<R>> handler) {
        Queue<Runnable> lane = arrivals.computeIfAbsent(call.lane(), _ -> new ArrayDeque<>());
        network.serve(call, question -> {
            CompletableFuture<Q> arrived = new CompletableFuture<>();
            lane.add(() -> arrived.complete(question));
            process.execute(() -> lane.remove().run());
            return arrived.thenCompose(handler);
        });
    }
}

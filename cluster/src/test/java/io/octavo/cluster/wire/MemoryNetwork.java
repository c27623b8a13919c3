package io.octavo.cluster.wire;

import static io.octavo.storage.blob.Fault.UNAVAILABLE;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Any number of {@link Network}s in one process, on a simulated scheduler or on real threads. Every question and answer
 * is encoded and decoded, and takes a tenth of a millisecond unless it is delayed. What is cut off or lost fails at its
 * deadline. Mishaps belong to addresses, so they outlast an endpoint; a node's calls to itself meet none.
 */
public final class MemoryNetwork {
    /** Stands for every address in the methods that cut, lose and delay. */
    public static final String ANY = "*";

    private static final Duration LATENCY = Duration.ofNanos(100_000);

    private record Way(String from, String to) {
        boolean covers(Way way) {
            return !way.from.equals(way.to)
                    && (from.equals(ANY) || from.equals(way.from))
                    && (to.equals(ANY) || to.equals(way.to));
        }
    }

    private record Delay(Duration least, Duration most) {}

    private record Flow(Way way, Call.Lane lane, boolean answers) {}

    private record Pending(Endpoint caller, Endpoint callee, CompletableFuture<Bytes> answer) {}

    private final Scheduler scheduler;
    private final RandomGenerator random;
    private final Map<String, Endpoint> endpoints = new HashMap<>();
    private final Map<Flow, Pipe> pipes = new HashMap<>();
    private final Set<Pending> pending = new LinkedHashSet<>();
    private final Set<Way> cuts = new LinkedHashSet<>();
    private final Map<Way, Double> questionLoss = new LinkedHashMap<>();
    private final Map<Way, Double> answerLoss = new LinkedHashMap<>();
    private final Map<Way, Delay> delays = new LinkedHashMap<>();

    public MemoryNetwork(Scheduler scheduler, RandomGenerator random) {
        this.scheduler = scheduler;
        this.random = random;
    }

    /** A new endpoint, which answers nothing yet, at an address that is free. */
    public synchronized Network attach(String address) {
        Endpoint endpoint = new Endpoint(address);
        if (endpoints.putIfAbsent(address, endpoint) != null) {
            throw new IllegalStateException(address + " is taken");
        }
        return endpoint;
    }

    /**
     * Kills an endpoint: its own calls fail from now on, and so do calls to it, at once unless the way is cut. Questions
     * that it has already sent may still arrive.
     */
    public synchronized void detach(String address) {
        Endpoint dead = endpoints.remove(address);
        for (Pending call : pending) {
            if (call.caller == dead || (call.callee == dead && !isCut(new Way(address, call.caller.address)))) {
                failSoon(call.answer, address + " has stopped");
            }
        }
    }

    /**
     * Drops all that travels one way: the questions of {@code from}, and its answers too. To fail only the calls of one
     * side, lose all its questions instead.
     */
    public synchronized void cut(String from, String to) {
        cuts.add(new Way(from, to));
    }

    public synchronized void cutBothWays(String one, String other) {
        cut(one, other);
        cut(other, one);
    }

    /** Cuts a node off from all the others. */
    public void isolate(String address) {
        cutBothWays(address, ANY);
    }

    /** Loses a share, from 0 to 1, of the questions. Those calls are never carried out. */
    public synchronized void loseQuestions(String caller, String callee, double share) {
        questionLoss.put(new Way(caller, callee), share);
    }

    /** Loses a share, from 0 to 1, of the answers. Those calls are carried out, and fail. */
    public synchronized void loseAnswers(String caller, String callee, double share) {
        answerLoss.put(new Way(callee, caller), share);
    }

    /** Holds up all that is sent one way from now on. A question arrives even if its caller has given up by then. */
    public synchronized void delay(String from, String to, Duration least, Duration most) {
        delays.put(new Way(from, to), new Delay(least, most));
    }

    /** Ends the cuts, losses and delays that were ordered for exactly these two, in either direction. */
    public synchronized void heal(String one, String other) {
        for (Way way : List.of(new Way(one, other), new Way(other, one))) {
            cuts.remove(way);
            questionLoss.remove(way);
            answerLoss.remove(way);
            delays.remove(way);
        }
    }

    /** Ends every cut, loss and delay. What is under way keeps its delay, and its lane stays in order behind it. */
    public synchronized void heal() {
        cuts.clear();
        questionLoss.clear();
        answerLoss.clear();
        delays.clear();
    }

    private synchronized void ask(
            Endpoint caller, String address, Call<?, ?> call, Bytes question, CompletableFuture<Bytes> answer) {
        Way there = new Way(caller.address, address);
        Way back = new Way(address, caller.address);
        Endpoint callee = endpoints.get(address);
        if (!isAttached(caller)) {
            failSoon(answer, caller.address + " has stopped");
        } else if (callee == null) {
            if (!isCut(there) && !isCut(back)) {
                failSoon(answer, "nothing listens at " + address);
            }
        } else {
            Pending waiting = new Pending(caller, callee, answer);
            pending.add(waiting);
            Futures.onOutcome(answer, _ -> forget(waiting), _ -> forget(waiting));
            Flow answers = new Flow(back, call.lane(), true);
            send(
                    new Flow(there, call.lane(), false),
                    caller,
                    callee,
                    () -> Futures.onOutcome(
                            callee.handlers.answer(call.code(), question),
                            bytes -> send(answers, callee, caller, () -> answer.complete(bytes)),
                            failure -> send(answers, callee, caller, () -> answer.completeExceptionally(failure))));
        }
    }

    private synchronized void send(Flow flow, Endpoint sender, Endpoint receiver, Runnable arrival) {
        if (!isAttached(sender) || isCut(flow.way) || isLost(flow)) {
            return;
        }
        pipes.computeIfAbsent(flow, _ -> new Pipe(scheduler)).send(travelTime(flow.way), () -> {
            if (isAttached(receiver) && !isCut(flow.way)) {
                arrival.run();
            }
        });
    }

    private boolean isLost(Flow flow) {
        return (flow.answers ? answerLoss : questionLoss)
                .entrySet().stream()
                        .anyMatch(loss -> loss.getKey().covers(flow.way) && random.nextDouble() < loss.getValue());
    }

    private Duration travelTime(Way way) {
        Duration time = LATENCY;
        for (Map.Entry<Way, Delay> delay : delays.entrySet()) {
            if (delay.getKey().covers(way)) {
                time = time.plusNanos(random.nextLong(
                        delay.getValue().least.toNanos(), delay.getValue().most.toNanos() + 1));
            }
        }
        return time;
    }

    private synchronized boolean isCut(Way way) {
        return cuts.stream().anyMatch(cut -> cut.covers(way));
    }

    private synchronized boolean isAttached(Endpoint endpoint) {
        return endpoints.get(endpoint.address) == endpoint;
    }

    private synchronized void forget(Pending call) {
        pending.remove(call);
    }

    /** Even a refusal takes time, so that a loop of retries cannot stop a simulated clock. */
    private void failSoon(CompletableFuture<Bytes> answer, String why) {
        scheduler.schedule(LATENCY, () -> answer.completeExceptionally(new StorageException(UNAVAILABLE, why)));
    }

    private final class Endpoint implements Network {
        private final String address;
        private final Handlers handlers;

        Endpoint(String address) {
            this.address = address;
            handlers = new Handlers(address);
        }

        @Override
        public String address() {
            return address;
        }

        @Override
        public <Q, R> CompletableFuture<R> call(String to, Call<Q, R> call, Q question, Duration deadline) {
            return Futures.attempt(() -> {
                Bytes bytes = call.question().encode(question).copy();
                CompletableFuture<Bytes> answer = new CompletableFuture<>();
                Scheduler.Alarm alarm = scheduler.schedule(
                        deadline,
                        () -> answer.completeExceptionally(new StorageException(
                                UNAVAILABLE, "%s did not answer '%s' in time".formatted(to, call.name()))));
                ask(this, to, call, bytes, answer);
                return answer.whenComplete((_, _) -> alarm.cancel()).thenApply(call.answer()::decode);
            });
        }

        @Override
        public <Q, R> void serve(Call<Q, R> call, Function<Q, CompletableFuture<R>> handler) {
            handlers.serve(call, handler);
        }
    }
}

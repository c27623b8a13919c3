package io.octavo.s3tests.linearizability;

import static io.octavo.s3tests.harness.Content.KIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.linearizability.RecordingClient.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Clients that send every kind of request for a few keys of an empty bucket, each through one node, and keep a history. */
public final class Workload implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofMillis(40);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(200);
    private static final int LISTED_KEYS_MAX = 20;

    private enum Request {
        GET,
        HEAD,
        LIST,
        PUT,
        IF_NONE_MATCH,
        IF_MATCH,
        DELETE
    }

    private record Tally(Request request, Result result) {}

    private record Route(
            RecordingClient client, AtomicBoolean open, AtomicLong answers, List<CompletableFuture<Void>> senders) {}

    private final History history = new History();
    private final Values values = new Values();
    private final Map<String, Values.Value> lastSeen = new ConcurrentHashMap<>();
    private final Map<Tally, Long> tallies = new ConcurrentHashMap<>();
    private final Map<String, Route> routes = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final String bucket;
    private final Keys keys;
    private final SplittableRandom seeds;

    public Workload(String bucket, int keyCount, long seed) {
        this.bucket = bucket;
        this.keys = new Keys(keyCount);
        this.seeds = new SplittableRandom(seed);
    }

    public void startThrough(String node, Endpoint endpoint, int clients) {
        Route route = new Route(client(node, endpoint), new AtomicBoolean(true), new AtomicLong(), new ArrayList<>());
        routes.put(node, route);
        for (int index = 0; index < clients; index++) {
            SplittableRandom random = seeds.split();
            route.senders().add(CompletableFuture.runAsync(() -> keepSending(route, random), threads));
        }
    }

    public void stopThrough(String node) {
        Route route = routes.remove(node);
        route.open().set(false);
        try (RecordingClient _ = route.client()) {
            route.senders().forEach(CompletableFuture::join);
        }
    }

    /** Waits until the clients of a node have had so many more answers. */
    public void awaitAnswers(String node, int more) {
        Route route = routes.get(node);
        long goal = route.answers().get() + more;
        await(more + " more answers through " + node)
                .atMost(ChildProcess.PATIENCE)
                .failFast(() -> route.senders().forEach(sender -> sender.getNow(null)))
                .until(() -> route.answers().get() >= goal);
    }

    /** Stops the clients, reads every key once more through the endpoint, and checks the whole history. */
    public void assertLinearizable(Endpoint endpoint) {
        close();
        try (RecordingClient reader = client("final", endpoint)) {
            for (String key : List.copyOf(history.keys())) {
                await("the final read of " + key)
                        .pollDelay(Duration.ZERO)
                        .pollInSameThread()
                        .atMost(ChildProcess.PATIENCE)
                        .until(() -> reader.get(key).isAnswer());
            }
        }
        System.out.println(this);
        assertThat(history.violations()).isEmpty();
    }

    /** Checks that the history says something: most requests were answered, and each kind in each way that it can be. */
    public void assertEachKindAnswered(long timesMin) {
        for (Request request : Request.values()) {
            assertThat(count(request, Result.ANSWERED))
                    .as("successes of %s, in:%n%s", request, this)
                    .isGreaterThanOrEqualTo(timesMin);
            assertThat(count(request, Result.ANSWERED) + count(request, Result.DECLINED))
                    .as("answers to %s, in:%n%s", request, this)
                    .isGreaterThan(count(request, Result.UNANSWERED));
        }
        assertThat(List.of(Request.GET, Request.HEAD, Request.IF_NONE_MATCH, Request.IF_MATCH))
                .as("requests that got a 404 or a 412, in:%n%s", this)
                .allMatch(request -> count(request, Result.DECLINED) > 0);
    }

    History history() {
        return history;
    }

    @Override
    public void close() {
        routes.values().forEach(route -> route.open().set(false));
        threads.close();
        List.copyOf(routes.keySet()).forEach(this::stopThrough);
    }

    @Override
    public String toString() {
        return Stream.of(Request.values())
                .map(request -> "%-14s %7d succeeded %7d got 404 or 412 %6d unanswered"
                        .formatted(
                                request,
                                count(request, Result.ANSWERED),
                                count(request, Result.DECLINED),
                                count(request, Result.UNANSWERED)))
                .collect(Collectors.joining("\n", "", "\non " + history.keys().size() + " keys"));
    }

    private void keepSending(Route route, SplittableRandom random) {
        while (route.open().get()) {
            Request request = Request.values()[random.nextInt(Request.values().length)];
            Result result = send(route.client(), request, random);
            tallies.merge(new Tally(request, result), 1L, Long::sum);
            if (result.isAnswer()) {
                route.answers().incrementAndGet();
            }
            LockSupport.parkNanos(random.nextLong(2 * (result.isAnswer() ? PAUSE : PAUSE_AFTER_FAILURE).toNanos()));
        }
    }

    private Result send(RecordingClient client, Request request, SplittableRandom random) {
        Keys.Key key = keys.pick(random);
        // One in five is too large to ride in the journal.
        int size = random.nextInt(5) == 0 ? random.nextInt(17 * KIB, 200 * KIB) : random.nextInt(Long.BYTES, 4 * KIB);
        Result result = switch (request) {
            case GET -> client.get(key.name());
            case HEAD -> client.head(key.name());
            case LIST -> client.list(key.before(random.nextInt(1, 10)), random.nextInt(1, LISTED_KEYS_MAX));
            case PUT -> client.put(key.name(), size);
            case IF_NONE_MATCH -> client.putIfAbsent(key.name(), size);
            case IF_MATCH -> client.putIfUnchanged(key.name(), size);
            case DELETE -> client.delete(key.name());
        };
        if (result == Result.UNANSWERED
                && !Set.of(Request.GET, Request.HEAD, Request.LIST).contains(request)) {
            key.countUnansweredWrite();
        }
        return result;
    }

    private RecordingClient client(String node, Endpoint endpoint) {
        return new RecordingClient(node, endpoint, bucket, history, values, lastSeen);
    }

    private long count(Request request, Result result) {
        return tallies.getOrDefault(new Tally(request, result), 0L);
    }
}

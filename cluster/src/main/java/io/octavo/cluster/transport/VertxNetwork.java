package io.octavo.cluster.transport;

import static io.octavo.storage.blob.Fault.UNAVAILABLE;

import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Handlers;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.dns.AddressResolverOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;

/** A node's cluster port and its connections to the others. It has threads of its own, which S3 traffic never delays. */
public final class VertxNetwork implements Network, AutoCloseable {
    private static final int CONNECT_MILLIS = 1_000;

    private record Destination(String address, Call.Lane lane) {}

    private record Route(Loop loop, PendingCalls calls, Runnable dispatch) {}

    private final String address;
    private final Limits limits;
    private final Tls tls;
    private final Handlers handlers;
    private final Vertx vertx;
    private final List<Loop> loops;
    private final NetClient client;
    private final Map<Destination, Route> routes = new ConcurrentHashMap<>();
    private final AtomicLong unsentBytes = new AtomicLong();

    private VertxNetwork(TransportOptions options, InetAddress host, Limits limits) {
        this.limits = limits;
        address = options.address();
        tls = new Tls(options.secret());
        handlers = new Handlers(address);
        int threads = Math.clamp(Runtime.getRuntime().availableProcessors() / 2, 2, 8);
        vertx = Vertx.vertx(vertxOptions(threads));
        loops = Stream.generate(() -> new Loop(vertx, limits.tick()))
                .limit(threads)
                .toList();
        NetClientOptions dialing = new NetClientOptions().setConnectTimeout(CONNECT_MILLIS);
        client = vertx.createNetClient(
                host.isAnyLocalAddress() ? dialing : dialing.setLocalAddress(host.getHostAddress()));
    }

    /**
     * Blocks until the port is open.
     *
     * @throws IllegalArgumentException if an address is not {@code HOST:PORT}
     * @throws UncheckedIOException if it cannot listen there, with a message for the operator
     */
    public static VertxNetwork start(TransportOptions options) {
        return start(options, Limits.forHeap(Runtime.getRuntime().maxMemory()));
    }

    static VertxNetwork start(TransportOptions options, Limits limits) {
        HostPort.parse(options.address());
        HostPort listen = HostPort.parse(options.listen());
        InetAddress host;
        try {
            host = InetAddress.getByName(listen.host());
        } catch (UnknownHostException unknown) {
            throw cannotListen(options, unknown);
        }
        VertxNetwork network = new VertxNetwork(options, host, limits);
        try {
            network.loops.forEach(loop -> network.listen(loop, host, listen.port()));
        } catch (CompletionException failure) {
            network.close();
            throw cannotListen(options, Futures.cause(failure));
        }
        return network;
    }

    @Override
    public String address() {
        return address;
    }

    @Override
    public <Q, R> CompletableFuture<R> call(String to, Call<Q, R> call, Q question, Duration deadline) {
        return Futures.attempt(() -> send(to, call, call.question().encode(question), deadline))
                .thenApply(call.answer()::decode)
                .exceptionallyCompose(failure -> CompletableFuture.failedFuture(known(to, call, failure)));
    }

    @Override
    public <Q, R> void serve(Call<Q, R> call, Function<Q, CompletableFuture<R>> handler) {
        handlers.serve(call, handler);
    }

    /** Fails the calls that are waiting, and blocks until the port is free. Not for a handler or a callback. */
    @Override
    public synchronized void close() {
        if (loops.getFirst().isStopping()) {
            return;
        }
        loops.forEach(Loop::beginStopping);
        routes.values().forEach(route -> route.loop.offer(route.calls::stop));
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    /** The memory that questions and answers hold while they wait for a socket. */
    long unsentBytes() {
        return unsentBytes.get();
    }

    /** Vert.x opens the port once, and deals its connections out to the loops. */
    private void listen(Loop loop, InetAddress host, int port) {
        Lobby lobby = new Lobby(limits.strangers());
        loop.start(() -> vertx.createNetServer()
                        .connectHandler(socket -> lobby.enter(
                                new Responder(loop, socket, tls, limits, handlers, budget(), lobby).connection()))
                        .listen(port, host.getHostAddress()))
                .join();
    }

    private CompletableFuture<Bytes> send(String to, Call<?, ?> call, Bytes question, Duration deadline) {
        if (question.length() > Frame.BODY_BYTES_MAX) {
            throw new IllegalArgumentException(
                    "a question of %d bytes is too large to send".formatted(question.length()));
        }
        Route route = routes.computeIfAbsent(new Destination(to, call.lane()), this::route);
        return route.calls.add(call, question, deadline, route.dispatch);
    }

    /** Control calls leave on a loop that no other calls use. */
    private Route route(Destination to) {
        int spread = Math.floorMod(to.address.hashCode(), loops.size() - 1);
        Loop loop = loops.get(to.lane == Call.Lane.CONTROL ? 0 : 1 + spread);
        PendingCalls calls = new PendingCalls(to.address, loop, limits, budget());
        return to.address.equals(address)
                ? new Route(loop, calls, () -> answerHere(loop, calls))
                : new Route(loop, calls, new Link(to.address, to.lane, loop, calls, client, tls)::dispatch);
    }

    private void answerHere(Loop loop, PendingCalls calls) {
        Frame.Question question = calls.nextUnsent();
        if (question != null) {
            long id = question.id();
            Futures.onOutcome(
                    handlers.answer(question.code(), question.body()),
                    answer -> loop.offer(() -> calls.answer(id, answer)),
                    failure -> loop.offer(() -> calls.fail(Frame.Failure.of(id, failure))));
        }
    }

    private SendBudget budget() {
        return new SendBudget(limits, unsentBytes);
    }

    private static StorageException known(String to, Call<?, ?> call, Throwable failure) {
        Throwable cause = Futures.cause(failure);
        return cause instanceof StorageException known
                ? known
                : new StorageException(
                        UNAVAILABLE,
                        "the call '%s' to %s failed: %s".formatted(call.name(), to, cause.getMessage()),
                        cause);
    }

    private static UncheckedIOException cannotListen(TransportOptions options, Throwable cause) {
        return new UncheckedIOException(
                "cannot listen for the cluster on %s: %s".formatted(options.listen(), cause.getMessage()),
                cause instanceof IOException io ? io : new IOException(cause));
    }

    /** Names are not cached, because a node may come back with another IP address. */
    private static VertxOptions vertxOptions(int threads) {
        return new VertxOptions()
                .setEventLoopPoolSize(threads)
                .setPreferNativeTransport(true)
                .setUseDaemonThread(true)
                .setAddressResolverOptions(new AddressResolverOptions()
                        .setCacheMaxTimeToLive(0)
                        .setCacheNegativeTimeToLive(0)
                        .setQueryTimeout(CONNECT_MILLIS)
                        .setHostsRefreshPeriod(1)
                        .setHostsRefreshPeriodUnit(TimeUnit.SECONDS))
                .setFileSystemOptions(new FileSystemOptions()
                        .setClassPathResolvingEnabled(false)
                        .setFileCachingEnabled(false));
    }
}

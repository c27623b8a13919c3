package io.octavo.cluster.wire;

import static io.octavo.storage.blob.Fault.UNAVAILABLE;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calls that one node answers, from the bytes of a question to the bytes of its answer. Thread-safe. */
public final class Handlers {
    private static final Logger LOG = LoggerFactory.getLogger(Handlers.class);

    private final String address;
    private final Map<Integer, Function<Bytes, CompletableFuture<Bytes>>> byCode = new ConcurrentHashMap<>();

    public Handlers(String address) {
        this.address = address;
    }

    /** Takes the place of any earlier handler of that call. */
    public <Q, R> void serve(Call<Q, R> call, Function<Q, CompletableFuture<R>> handler) {
        byCode.put(
                call.code(),
                question -> Futures.attempt(() ->
                                handler.apply(call.question().decode(question)).thenApply(call.answer()::encode))
                        .exceptionallyCompose(failure -> CompletableFuture.failedFuture(forCaller(call, failure))));
    }

    /** Runs the handler on this thread. Never throws, and fails only with a {@link StorageException}. */
    public CompletableFuture<Bytes> answer(int code, Bytes question) {
        Function<Bytes, CompletableFuture<Bytes>> handler = byCode.get(code);
        if (handler == null) {
            return CompletableFuture.failedFuture(new StorageException(
                    UNAVAILABLE,
                    "%s does not answer call %d: it is starting, or runs another release".formatted(address, code)));
        }
        return handler.apply(question);
    }

    private StorageException forCaller(Call<?, ?> call, Throwable failure) {
        Throwable cause = Futures.cause(failure);
        if (cause instanceof StorageException known) {
            return new StorageException(known.fault(), Objects.requireNonNullElse(known.getMessage(), ""));
        }
        LOG.error("The call '{}' failed", call.name(), cause);
        return new StorageException(
                UNAVAILABLE, "the call '%s' failed on %s, whose log says why".formatted(call.name(), address));
    }
}

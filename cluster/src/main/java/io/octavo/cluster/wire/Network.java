package io.octavo.cluster.wire;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Calls between nodes. No method blocks or throws. Handlers and callbacks run on the network's threads, and must be
 * short.
 */
public interface Network {
    /** That of a lone node, which has nobody to call. */
    Network NONE = new Network() {
        @Override
        public String address() {
            return "";
        }

        @Override
        public <Q, R> CompletableFuture<R> call(String address, Call<Q, R> call, Q question, Duration deadline) {
            return CompletableFuture.failedFuture(new StorageException(Fault.UNAVAILABLE, "this is a lone node"));
        }

        @Override
        public <Q, R> void serve(Call<Q, R> call, Function<Q, CompletableFuture<R>> handler) {}
    };

    /** Where the others reach this node, as {@code HOST:PORT}. */
    String address();

    /**
     * Calls a node, which may be this one. The call is carried out at most once. Calls that share a lane reach their
     * handlers in order, for as long as none is lost.
     *
     * <p>The future fails with a {@link io.octavo.storage.blob.StorageException}: the handler's own, with its fault and
     * its message; as overloaded if too much is waiting for that node; and otherwise as unavailable, at the deadline
     * at the latest. A call that has failed may have been carried out, or may still be.
     */
    <Q, R> CompletableFuture<R> call(String address, Call<Q, R> call, Q question, Duration deadline);

    /** Answers a call from now on. Until then it fails as unavailable. */
    <Q, R> void serve(Call<Q, R> call, Function<Q, CompletableFuture<R>> handler);
}

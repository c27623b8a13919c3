package io.octavo.gateway.admin;

import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.node.Errands;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The admin APIs of the cluster's other nodes, for what only one node knows or can do. Whoever asks has checked the
 * caller's rights: the nodes trust each other. docs/formats/calls.md has the bytes.
 */
public final class Colleagues {
    private static final Logger LOG = LoggerFactory.getLogger(Colleagues.class);
    private static final int VERSION = 1;
    private static final int OK = 200;
    private static final int AT_ONCE_MAX = 256;

    private final Errands errands;
    private final Map<String, Errand<?, ?>> byName = new ConcurrentHashMap<>();
    private final Semaphore permits = new Semaphore(AT_ONCE_MAX);

    public Colleagues(Errands errands) {
        this.errands = errands;
        errands.serve(this::take);
    }

    public int self() {
        return errands.self().value();
    }

    /** Whether it is this node, or another that answers. */
    public boolean isUp(int node) {
        return node == self() || errands.others().stream().anyMatch(other -> other.value() == node);
    }

    /** Has this node run an errand for any node. The handler is as that of an {@link AdminCall}. */
    public <Q, R> Errand<Q, R> share(
            String name, Class<Q> request, Class<R> answer, Duration deadline, Function<Q, R> handler) {
        Errand<Q, R> errand = new Errand<>(new AdminCall<>(name, request, answer), deadline, handler);
        byName.put(name, errand);
        return errand;
    }

    private CompletableFuture<Bytes> take(Bytes question) {
        if (!permits.tryAcquire()) {
            return CompletableFuture.failedFuture(
                    new StorageException(Fault.OVERLOADED, "node " + self() + " has too many errands"));
        }
        return CompletableFuture.supplyAsync(() -> reply(question), Thread::startVirtualThread)
                .whenComplete((_, _) -> permits.release());
    }

    private Bytes reply(Bytes question) {
        try {
            Decoder in = new Decoder(question);
            Errand<?, ?> errand = in.u8() == VERSION ? byName.get(in.string()) : null;
            if (errand == null) {
                throw new AdminRefusal(503, "Node " + self() + " is starting, or runs another release");
            }
            return new Encoder().varint(OK).bytes(errand.run(in.bytes())).finish();
        } catch (AdminRefusal refusal) {
            return new Encoder()
                    .varint(refusal.status())
                    .string(String.valueOf(refusal.getMessage()))
                    .finish();
        }
    }

    /** Something that every node does when it is asked. Its methods block. */
    public final class Errand<Q, R> {
        private final AdminCall<Q, R> call;
        private final Duration deadline;
        private final Function<Q, R> handler;

        private Errand(AdminCall<Q, R> call, Duration deadline, Function<Q, R> handler) {
            this.call = call;
            this.deadline = deadline;
            this.handler = handler;
        }

        /** The node may be this one. Another's refusal is passed on as it is. */
        public R at(int node, Q request) {
            if (node == self()) {
                return handler.apply(request);
            }
            if (!isUp(node)) {
                throw new AdminRefusal(409, "Node " + node + " is down, or is no node of this store");
            }
            return answerIn(Futures.await(send(new NodeId(node), request)));
        }

        /** The answers of the other nodes that give one in time. */
        public List<R> elsewhere(Q request) {
            List<R> answers = new ArrayList<>();
            for (CompletableFuture<Bytes> reply :
                    errands.others().stream().map(node -> send(node, request)).toList()) {
                try {
                    answers.add(answerIn(Futures.await(reply)));
                } catch (StorageException | AdminRefusal failure) {
                    LOG.debug("A node gives no answer to {}", call.name(), failure);
                }
            }
            return answers;
        }

        private CompletableFuture<Bytes> send(NodeId node, Q request) {
            Bytes question = new Encoder()
                    .u8(VERSION)
                    .string(call.name())
                    .bytes(AdminJson.write(request))
                    .finish();
            return errands.send(node, question, deadline);
        }

        private Bytes run(Bytes request) {
            return AdminJson.write(handler.apply(call.read(request.toArray())));
        }

        private R answerIn(Bytes reply) {
            Decoder in = new Decoder(reply);
            int status = Math.toIntExact(in.varint());
            if (status != OK) {
                throw new AdminRefusal(status, in.string());
            }
            try {
                return AdminJson.read(in.bytes().toArray(), call.answer());
            } catch (IOException malformed) {
                throw new UncheckedIOException(malformed);
            }
        }
    }
}

package io.octavo.cluster.council.raft;

import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Call.Lane;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.BoundedExecutor;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.FormatException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.apache.ratis.proto.RaftProtos.AppendEntriesReplyProto;
import org.apache.ratis.proto.RaftProtos.AppendEntriesRequestProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotReplyProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.proto.RaftProtos.RequestVoteReplyProto;
import org.apache.ratis.proto.RaftProtos.RequestVoteRequestProto;
import org.apache.ratis.proto.RaftProtos.StartLeaderElectionReplyProto;
import org.apache.ratis.proto.RaftProtos.StartLeaderElectionRequestProto;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.rpc.RpcType;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerRpc;
import org.apache.ratis.thirdparty.com.google.protobuf.InvalidProtocolBufferException;
import org.apache.ratis.thirdparty.com.google.protobuf.MessageLite;
import org.apache.ratis.thirdparty.com.google.protobuf.Parser;

/** Carries the messages of Ratis over the cluster's network, for whichever delegates this node runs in turn. */
public final class Transport {
    private static final int WAITING_MAX = 32;

    private static final Call<RequestVoteRequestProto, RequestVoteReplyProto> VOTE = new Call<>(
            1, "vote", Lane.CONTROL, proto(RequestVoteRequestProto.parser()), proto(RequestVoteReplyProto.parser()));
    private static final Call<AppendEntriesRequestProto, AppendEntriesReplyProto> APPEND = new Call<>(
            2,
            "append entries",
            Lane.CONTROL,
            proto(AppendEntriesRequestProto.parser()),
            proto(AppendEntriesReplyProto.parser()));
    private static final Call<InstallSnapshotRequestProto, InstallSnapshotReplyProto> INSTALL = new Call<>(
            3,
            "install snapshot",
            Lane.BULK,
            proto(InstallSnapshotRequestProto.parser()),
            proto(InstallSnapshotReplyProto.parser()));
    private static final Call<StartLeaderElectionRequestProto, StartLeaderElectionReplyProto> TAKE_OVER = new Call<>(
            4,
            "take over",
            Lane.CONTROL,
            proto(StartLeaderElectionRequestProto.parser()),
            proto(StartLeaderElectionReplyProto.parser()));

    private interface Handler<Q, R> {
        R answer(RaftServer server, Q question) throws IOException;
    }

    private record Receiver(RaftServer server, Executor inTurn, Semaphore room) {}

    private final Network network;
    private final Scheduler scheduler;
    private final Pace pace;
    private final Function<NodeId, Optional<String>> addresses;
    private final Map<Delegate, Receiver> receivers = new ConcurrentHashMap<>();

    public Transport(Network network, Scheduler scheduler, Pace pace, Function<NodeId, Optional<String>> addresses) {
        this.network = network;
        this.scheduler = scheduler;
        this.pace = pace;
        this.addresses = addresses;
        serve(VOTE, RequestVoteRequestProto::getServerRequest, RaftServer::requestVote);
        serve(APPEND, AppendEntriesRequestProto::getServerRequest, RaftServer::appendEntries);
        serve(INSTALL, InstallSnapshotRequestProto::getServerRequest, RaftServer::installSnapshot);
        serve(TAKE_OVER, StartLeaderElectionRequestProto::getServerRequest, RaftServer::startLeaderElection);
    }

    /**
     * A follower answers a heartbeat with the end of its log, and Ratis's plain log appender counts all before that as
     * replicated, though it may be a former leader's entries. Only what the heartbeat compared is known to match.
     */
    static AppendEntriesReplyProto asFarAsCompared(AppendEntriesRequestProto request, AppendEntriesReplyProto reply) {
        if (request.getEntriesCount() > 0 || reply.getResult() != AppendEntriesReplyProto.AppendResult.SUCCESS) {
            return reply;
        }
        long compared = request.hasPreviousLog() ? request.getPreviousLog().getIndex() + 1 : 0;
        return reply.toBuilder()
                .setNextIndex(Math.min(compared, reply.getNextIndex()))
                .build();
    }

    Line lineOf(Delegate delegate) {
        return new Line(delegate);
    }

    private <Q, R> void serve(Call<Q, R> call, Function<Q, RaftRpcRequestProto> header, Handler<Q, R> handler) {
        network.serve(call, question -> {
            Delegate addressee = addressee(header.apply(question));
            Receiver receiver = receivers.get(addressee);
            if (receiver == null) {
                return CompletableFuture.failedFuture(
                        new StorageException(Fault.UNAVAILABLE, addressee + " does not run here"));
            }
            if (!receiver.room.tryAcquire()) {
                return CompletableFuture.failedFuture(
                        new StorageException(Fault.OVERLOADED, addressee + " has too many messages waiting"));
            }
            return CompletableFuture.supplyAsync(
                    () -> {
                        try {
                            return handler.answer(receiver.server, question);
                        } catch (IOException | RuntimeException failure) {
                            throw new StorageException(Fault.UNAVAILABLE, addressee + ": " + failure, failure);
                        } finally {
                            receiver.room.release();
                        }
                    },
                    receiver.inTurn);
        });
    }

    private static Delegate addressee(RaftRpcRequestProto header) {
        return Delegate.of(RaftPeerId.valueOf(header.getReplyId()));
    }

    private static <T extends MessageLite> Format<T> proto(Parser<T> parser) {
        return new Format<>((message, out) -> out.bytes(Bytes.wrap(message.toByteArray())), in -> {
            Bytes bytes = in.bytes();
            try {
                return parser.parseFrom(bytes.array(), bytes.offset(), bytes.length());
            } catch (InvalidProtocolBufferException failure) {
                throw new FormatException("a message of Ratis is malformed: " + failure.getMessage());
            }
        });
    }

    /** One delegate's end of the transport. Ratis calls it on threads of its own, which wait for the answers. */
    final class Line implements RaftServerRpc {
        private final Delegate delegate;
        private volatile boolean closed;

        private Line(Delegate delegate) {
            this.delegate = delegate;
        }

        void deliverTo(RaftServer server) {
            receivers.put(
                    delegate, new Receiver(server, new BoundedExecutor(scheduler, 1), new Semaphore(WAITING_MAX)));
        }

        @Override
        public RequestVoteReplyProto requestVote(RequestVoteRequestProto request) throws IOException {
            return send(VOTE, request.getServerRequest(), request, 1.5);
        }

        /** A heartbeat that is lost must not keep the next from being in time. */
        @Override
        public AppendEntriesReplyProto appendEntries(AppendEntriesRequestProto request) throws IOException {
            double elections = request.getEntriesCount() == 0 ? 1 : 3;
            return asFarAsCompared(request, send(APPEND, request.getServerRequest(), request, elections));
        }

        /** Ratis tries this again without a pause, which would take a whole core while the follower is dead. */
        @Override
        public InstallSnapshotReplyProto installSnapshot(InstallSnapshotRequestProto request) throws IOException {
            try {
                return send(INSTALL, request.getServerRequest(), request, 10);
            } catch (IOException failure) {
                await(scheduler.sleep(pace.elections(0.25)));
                throw failure;
            }
        }

        @Override
        public StartLeaderElectionReplyProto startLeaderElection(StartLeaderElectionRequestProto request)
                throws IOException {
            return send(TAKE_OVER, request.getServerRequest(), request, 1);
        }

        @Override
        public void close() {
            closed = true;
            receivers.remove(delegate);
        }

        @Override
        public RpcType getRpcType() {
            return new NetworkRpcType();
        }

        /** Ratis wants one to describe itself. Nothing connects to it. */
        @Override
        public InetSocketAddress getInetSocketAddress() {
            return InetSocketAddress.createUnresolved(delegate.toString(), 0);
        }

        // The network has been started already, and looks after its connections.

        @Override
        public void start() {}

        @Override
        public void addRaftPeers(Collection<RaftPeer> delegates) {}

        @Override
        public void handleException(RaftPeerId other, Exception failure, boolean reconnect) {}

        private <Q, R> R send(Call<Q, R> call, RaftRpcRequestProto header, Q question, double elections)
                throws IOException {
            if (closed) {
                throw new IOException(delegate + " has stopped");
            }
            NodeId node = addressee(header).node();
            String address = addresses.apply(node).orElseThrow(() -> new IOException("node " + node + " is not known"));
            return await(network.call(address, call, question, pace.elections(elections)));
        }

        /** Ratis ends its threads by interrupting them. */
        private <R> R await(CompletableFuture<R> future) throws IOException {
            try {
                return future.get();
            } catch (ExecutionException failure) {
                throw new IOException(failure.getMessage(), failure);
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException(delegate + " no longer waits");
            }
        }
    }
}

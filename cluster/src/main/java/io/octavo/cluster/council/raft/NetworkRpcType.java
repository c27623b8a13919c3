package io.octavo.cluster.council.raft;

import org.apache.ratis.conf.Parameters;
import org.apache.ratis.rpc.RpcType;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerRpc;
import org.apache.ratis.server.ServerFactory;

/** Plugs a {@link Transport} into Ratis, which makes this class from its name. */
public final class NetworkRpcType implements RpcType {
    private static final String LINE = "octavo.line";

    static Parameters parameters(Transport.Line line) {
        Parameters parameters = new Parameters();
        parameters.put(LINE, line, Transport.Line.class);
        return parameters;
    }

    @Override
    public String name() {
        return NetworkRpcType.class.getName();
    }

    @Override
    public ServerFactory newFactory(Parameters parameters) {
        return new ServerFactory() {
            @Override
            public RaftServerRpc newRaftServerRpc(RaftServer server) {
                return parameters.getNonNull(LINE, Transport.Line.class);
            }

            @Override
            public RpcType getRpcType() {
                return NetworkRpcType.this;
            }
        };
    }
}

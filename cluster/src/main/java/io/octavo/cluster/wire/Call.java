package io.octavo.cluster.wire;

/**
 * One kind of call between nodes. A code keeps its formats for good; a call that changes gets a new one.
 *
 * @param code 1 to 31 belong to the council, 32 to 63 to nodes and their disks, and 64 to 95 to tablets
 */
public record Call<Q, R>(int code, String name, Lane lane, Format<Q> question, Format<R> answer) {
    /** Each lane has a connection of its own, so that what is large never holds up what is urgent. */
    public enum Lane {
        /** Leases, votes and the map. */
        CONTROL,
        /** What a client is waiting for, and is small. */
        REQUESTS,
        /** Large parts. */
        BULK
    }
}

package io.octavo.gateway.admin;

import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.util.function.BiFunction;
import java.util.function.Function;

/** One call of the admin API: a POST of JSON that is answered with JSON. The server and the command line share it. */
public record AdminCall<Q, R>(String name, Class<Q> request, Class<R> answer) {
    static final String PREFIX = "/admin/v1/";

    /** The request or the answer of a call that has nothing to say. */
    public record Empty() {}

    public String path() {
        return PREFIX + name;
    }

    /** For root alone. The handler blocks, on a virtual thread, and refuses by throwing {@link AdminRefusal}. */
    public Route<Q, R> to(Function<Q, R> handler) {
        return new Route<>(this, true, (_, request) -> handler.apply(request));
    }

    /** The same for any user that is enabled. */
    public Route<Q, R> toAnyUser(BiFunction<Requester, Q, R> handler) {
        return new Route<>(this, false, handler);
    }

    Q read(byte[] body) {
        try {
            return AdminJson.readStrictly(body, request);
        } catch (IOException malformed) {
            throw new AdminRefusal(400, "The body is not a request of " + name + ": " + AdminJson.reason(malformed));
        }
    }

    /** A call with what answers it. */
    public record Route<Q, R>(AdminCall<Q, R> call, boolean rootOnly, BiFunction<Requester, Q, R> handler) {
        Bytes answer(Requester requester, byte[] body) {
            return AdminJson.write(handler.apply(requester, call.read(body)));
        }
    }
}

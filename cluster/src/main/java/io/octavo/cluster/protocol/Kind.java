package io.octavo.cluster.protocol;

import io.octavo.cluster.request.Request;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.bytes.Encoder;

/** One class of requests. A code keeps its formats for good; a request that changes gets a new one. */
public record Kind<Q extends Request<R>, R>(int code, Class<Q> type, Format<Q> question, Format<R> answer) {
    void write(Request<?> request, Encoder out) {
        question.write(type.cast(request), out.varint(code));
    }
}

package io.octavo.cluster.council;

import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.wire.Format;

/** A map on its way to a node, and the reign under which it is kept. */
record News(long reign, MapDelta delta) {
    static final Format<News> FORMAT = new Format<>(
            (news, out) -> news.delta.encode(out.varint(news.reign)), in -> new News(in.varint(), MapDelta.decode(in)));

    long epoch() {
        return delta.to();
    }
}

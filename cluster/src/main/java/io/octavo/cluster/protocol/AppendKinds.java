package io.octavo.cluster.protocol;

import static io.octavo.cluster.protocol.Contents.CONTENT;
import static io.octavo.cluster.protocol.Values.CONDITION;
import static io.octavo.cluster.protocol.Values.DIGESTS;
import static io.octavo.cluster.protocol.Values.INFO;
import static io.octavo.cluster.protocol.Values.NAME;
import static io.octavo.cluster.wire.Format.NUMBER;

import io.octavo.cluster.keyed.AppendRequests.Append;
import io.octavo.cluster.keyed.AppendRequests.Inspect;
import io.octavo.cluster.wire.Records;
import java.util.List;

/** The requests of appends: codes 172 to 175. */
final class AppendKinds {
    static final List<Kind<?, ?>> ALL = List.of(
            new Kind<>(
                    172,
                    Inspect.class,
                    Records.of(
                            Inspect::new,
                            NAME.field(Inspect::name),
                            NUMBER.field(Inspect::offset),
                            CONDITION.field(Inspect::condition)),
                    INFO.optional()),
            new Kind<>(
                    173,
                    Append.class,
                    Records.of(
                            Append::new,
                            NAME.field(Append::name),
                            INFO.field(Append::seen),
                            CONTENT.field(Append::content),
                            DIGESTS.field(Append::digests),
                            CONDITION.field(Append::condition)),
                    INFO));

    private AppendKinds() {}
}

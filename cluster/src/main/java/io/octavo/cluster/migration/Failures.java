package io.octavo.cluster.migration;

import io.octavo.cluster.model.Attributes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;
import java.util.stream.Stream;

/**
 * The objects of a template that a pass could not bring over.
 *
 * @param first a few of them by key, each with the reason
 */
public record Failures(long count, List<Attributes.Field> first) {
    public static final Failures NONE = new Failures(0, List.of());
    private static final int NAMED_MAX = 20;

    static Failures decode(Decoder in) {
        return new Failures(in.varint(), in.list(Attributes.Field::decode));
    }

    void encode(Encoder out) {
        out.varint(count).list(first, Attributes.Field::encode);
    }

    public Failures plus(String key, String reason) {
        return new Failures(
                count + 1,
                Stream.concat(first.stream(), Stream.of(new Attributes.Field(key, reason)))
                        .limit(NAMED_MAX)
                        .toList());
    }
}

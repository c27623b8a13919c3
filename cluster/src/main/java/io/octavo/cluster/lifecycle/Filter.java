package io.octavo.cluster.lifecycle;

import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The versions that a rule applies to: those that pass all its tests.
 *
 * @param bare whether the prefix was given by itself, in S3's older form
 * @param prefix null if none was given, which selects the same as an empty one
 */
public record Filter(
        boolean bare,
        @Nullable String prefix,
        List<Attributes.Field> tags,
        @Nullable Long largerThan,
        @Nullable Long smallerThan) {
    static Filter decode(Decoder in) {
        return new Filter(
                in.flag(),
                in.optional(Decoder::string),
                in.list(Attributes.Field::decode),
                in.optional(Decoder::varint),
                in.optional(Decoder::varint));
    }

    void encode(Encoder out) {
        out.flag(bare).optional(prefix, (text, item) -> item.string(text)).list(tags, Attributes.Field::encode);
        out.optional(largerThan, (size, item) -> item.varint(size));
        out.optional(smallerThan, (size, item) -> item.varint(size));
    }

    String keyPrefix() {
        return prefix == null ? "" : prefix;
    }

    boolean selects(String key, ObjectInfo version) {
        return key.startsWith(keyPrefix())
                && (largerThan == null || version.size() > largerThan)
                && (smallerThan == null || version.size() < smallerThan)
                && version.attributes().tags().containsAll(tags);
    }
}

package io.octavo.cluster.model;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;

/**
 * What a writer says about an object.
 *
 * @param headers the standard headers that are given back with it, such as {@code content-type}
 * @param metadata the user's metadata, named without {@code x-amz-meta-}
 */
public record Attributes(UserId owner, List<Field> headers, List<Field> metadata) {
    public static Attributes decode(Decoder in) {
        return new Attributes(new UserId(in.string()), in.list(Field::decode), in.list(Field::decode));
    }

    public void encode(Encoder out) {
        out.string(owner.value()).list(headers, Field::encode).list(metadata, Field::encode);
    }

    /** A lower-case name and its text. */
    public record Field(String name, String value) {
        static Field decode(Decoder in) {
            return new Field(in.string(), in.string());
        }

        void encode(Encoder out) {
            out.string(name).string(value);
        }
    }
}
